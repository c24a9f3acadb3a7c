// Finds the way of each pointer. Those that show sharing or a cycle cannot be straight, so they take the
// cheapest way along the grid (A*) that goes around every box. Bends, crossings and, most of all,
// running along another pointer cost extra.

import { type Cell, DOT, HEIGHT, LABEL_HEIGHT, type Layout, MARGIN, type Placed } from "./layout.ts";

export type Point = [x: number, y: number];

export interface Route {
  /** From the dot to the edge of a box, with every corner. */
  points: Point[];
  isStraight: boolean;
}

const enum Way {
  RIGHT,
  DOWN,
  LEFT,
  UP,
}

const STEPS: Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];
const COST = { bend: 6, crossing: 8, joining: 1, overlap: 40 };
/** A way keeps this far from boxes, which leaves room for an arrowhead. */
const CLEARANCE = 2;
/** Above 1, the search gives up the very best way for speed. */
const HASTE = 1.25;

/** A point just clear of a box, the way of travel there, and the point of the box that it belongs to. */
interface Door {
  outside: Point;
  way: Way;
  inside: Point;
}

interface Visit {
  point: Point;
  way: Way;
  cost: number;
  previous?: Visit;
  /** Set once the way has reached its box. */
  entrance?: Door;
}

function opposite(way: Way): Way {
  return (way + 2) % 4;
}

function dotOf({ x, y }: Placed, cell: Cell): Point {
  return [x + cell.offset + DOT, y + HEIGHT / 2];
}

function exits(from: Placed, cell: Cell): Door[] {
  const inside = dotOf(from, cell);
  const doors = [{ outside: [inside[0], from.y + HEIGHT + CLEARANCE] as Point, way: Way.DOWN, inside }];
  if (cell.label === undefined) doors.push({ outside: [inside[0], from.y - CLEARANCE], way: Way.UP, inside });
  if (cell === from.cells.at(-1)) {
    doors.push({ outside: [from.x + from.width + CLEARANCE, inside[1]], way: Way.RIGHT, inside });
  }
  return doors;
}

/** A pointer leads to the start of a box, but from below it keeps off the line of the first dot. */
function entrances({ x, y }: Placed): Door[] {
  const doors: Door[] = [];
  for (const along of [1, 2, 3]) {
    doors.push({ outside: [x + along, y - CLEARANCE], way: Way.DOWN, inside: [x + along, y] });
    doors.push({ outside: [x - CLEARANCE, y + along], way: Way.RIGHT, inside: [x, y + along] });
    if (along === DOT) continue;
    doors.push({ outside: [x + along, y + HEIGHT + CLEARANCE], way: Way.UP, inside: [x + along, y + HEIGHT] });
  }
  return doors;
}

class Grid {
  private readonly blocked: Uint8Array;
  /** For each point and axis, one more than the index of the box that a pointer through it leads to. */
  private readonly taken: Uint16Array;

  constructor(private readonly layout: Layout) {
    this.blocked = new Uint8Array(layout.width * layout.height);
    this.taken = new Uint16Array(2 * this.blocked.length);
    for (const { x, y, width, cells } of layout.boxes) {
      this.block(x, y, x + width, y + HEIGHT);
      if (cells[0]?.label !== undefined) this.block(x + cells[0].offset + CLEARANCE, y - LABEL_HEIGHT, x + width, y);
    }
  }

  take(points: Point[], target: number): void {
    let [x, y] = points[0];
    for (const [toX, toY] of points) {
      const axis = toX === x ? 1 : 0;
      while (x !== toX || y !== toY) {
        this.taken[2 * this.index([x, y]) + axis] = target + 1;
        x += Math.sign(toX - x);
        y += Math.sign(toY - y);
        this.taken[2 * this.index([x, y]) + axis] = target + 1;
      }
    }
  }

  search(starts: Door[], target: number): Point[] {
    const goal = this.layout.boxes[target];
    const doors = entrances(goal);
    const visited = new Set<number>();
    // Costs are small whole numbers, so a list for each serves as the queue.
    const queue: Visit[][] = [];
    let lowest = Infinity;
    const offer = (visit: Visit): void => {
      const [x, y] = visit.point;
      const distance = Math.abs(x - goal.x - DOT) + Math.abs(y - goal.y - HEIGHT / 2);
      const estimate = visit.cost + (visit.entrance ? 0 : Math.floor(HASTE * Math.max(0, distance - 5)));
      (queue[estimate] ??= []).push(visit);
      lowest = Math.min(lowest, estimate);
    };
    const turn = (visit: Visit, way: Way): number => visit.cost + (way === visit.way ? 0 : COST.bend);

    for (const { outside, way, inside } of starts) {
      const previous = { point: inside, way, cost: 0 };
      offer({ point: outside, way, cost: 4 * this.toll(outside, way, target), previous });
    }
    // Every door opens on the free space between the rows, which is all of a piece, so there is a way.
    for (;;) {
      while (!queue[lowest]?.length) lowest++;
      const visit = queue[lowest].pop()!;
      if (visit.entrance) return corners(visit);
      const key = 4 * this.index(visit.point) + visit.way;
      if (visited.has(key)) continue;
      visited.add(key);
      const [x, y] = visit.point;
      for (const entrance of doors) {
        const { outside, inside, way } = entrance;
        if (outside[0] !== x || outside[1] !== y || way === opposite(visit.way)) continue;
        const offCentre = inside[0] === goal.x + DOT || inside[1] === goal.y + HEIGHT / 2 ? 0 : 2;
        const cost = turn(visit, way) + offCentre + 12 * this.toll(inside, way, target);
        offer({ point: inside, way, cost, previous: visit, entrance });
      }
      STEPS.forEach(([right, down], way) => {
        const point: Point = [x + right, y + down];
        if (way === opposite(visit.way) || !this.isOpen(point)) return;
        offer({ point, way, cost: turn(visit, way) + 1 + this.toll(point, way, target), previous: visit });
      });
    }
  }

  /** Pointers to one box may join, since they mean the same. */
  private toll(point: Point, way: Way, target: number): number {
    const along = this.taken[2 * this.index(point) + (way % 2)];
    const across = this.taken[2 * this.index(point) + 1 - (way % 2)];
    const sharing = along === target + 1 ? COST.joining : COST.overlap;
    return (along ? sharing : 0) + (across ? COST.crossing : 0);
  }

  private isOpen(point: Point): boolean {
    const [x, y] = point;
    return x > 0 && y > 0 && x < this.layout.width && y < this.layout.height && !this.blocked[this.index(point)];
  }

  private block(left: number, top: number, right: number, bottom: number): void {
    for (let y = top - CLEARANCE + 1; y < bottom + CLEARANCE; y++) {
      this.blocked.fill(1, this.index([left - CLEARANCE + 1, y]), this.index([right + CLEARANCE, y]));
    }
  }

  private index([x, y]: Point): number {
    return y * this.layout.width + x;
  }
}

function corners(last: Visit): Point[] {
  const points = [last.point];
  for (let visit = last; visit.previous; visit = visit.previous) {
    if (visit.previous.way !== visit.way || !visit.previous.previous) points.push(visit.previous.point);
  }
  return points.reverse();
}

/** The first route is the arrow that marks the value itself. */
export function findRoutes(layout: Layout): Route[] {
  const grid = new Grid(layout);
  const routes: Route[] = [];
  const add = (points: Point[], target: number, isStraight: boolean): void => {
    grid.take(points, target);
    routes.push({ points, isStraight });
  };
  const middle = MARGIN + HEIGHT / 2;
  add([1, MARGIN].map((x) => [x, middle]), 0, true);
  const pointers = layout.boxes.flatMap((from) =>
    from.cells.flatMap((cell) => (typeof cell.field === "number" ? [{ from, cell, target: cell.field }] : [])),
  );
  for (const { from, cell, target } of pointers.filter(({ cell }) => cell.straight)) {
    const [x, y] = dotOf(from, cell);
    const to = layout.boxes[target];
    add([[x, y], cell.straight === "down" ? [x, to.y] : [to.x, y]], target, true);
  }
  for (const { from, cell, target } of pointers.filter(({ cell }) => !cell.straight)) {
    add(grid.search(exits(from, cell), target), target, false);
  }
  return routes;
}
