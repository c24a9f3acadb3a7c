// Places a graph's boxes as textbooks do: a list runs along a row, and what its cars point to hangs
// below. Each box hangs from one pointer, which is therefore straight; `routes.ts` finds ways for the
// rest. Lengths are in grid steps, and a step is as wide as a character.

import type { Box, Field, Graph } from "../engine/graph.ts";

export const HEIGHT = 4;
/** From a cell's left edge to its dot. */
export const DOT = 2;
/** The room that labels take above their cells. */
export const LABEL_HEIGHT = 2;
export const MARGIN = 5;
const GAP = 4;
const ROW_PITCH = 11;

export interface Cell {
  /** From the left edge of its box. */
  offset: number;
  width: number;
  field: Field;
  label?: string;
  /** The way in which its pointer runs, if the box that it points to hangs from it. */
  straight?: "right" | "down";
}

export interface Placed {
  box: Box;
  x: number;
  y: number;
  width: number;
  /** What stands before the cells of a vector or a record. */
  title?: string;
  cells: Cell[];
}

export interface Layout {
  /** In the graph's order. */
  boxes: Placed[];
  width: number;
  height: number;
}

/** Boxes that move together, and for each row the stretch that they cover. */
interface Group {
  members: Placed[];
  rows: { left: number; right: number }[];
}

export const EMPTY_LIST = "()";

/** East Asian characters and emoji take two columns. */
function columns(text: string): number {
  return [...text].reduce((sum, character) => sum + (character.codePointAt(0)! >= 0x2e80 ? 2 : 1), 0);
}

function widthFor(...texts: string[]): number {
  return Math.max(2 * DOT, ...texts.map((text) => columns(text) + 2));
}

function unplaced(box: Box): Placed {
  const cells = box.fields.map((field, index) => {
    const label = box.labels?.[index];
    return { offset: 0, width: widthFor(typeof field === "string" ? field : "", label ?? ""), field, label };
  });
  return { box, x: 0, y: 0, width: 0, title: box.kind === "vector" ? "#" : box.name, cells };
}

function nextInRow({ cells }: Placed): number | undefined {
  return cells.find(({ straight }) => straight === "right")?.field as number | undefined;
}

/** The cell that holds a pair's cdr, if that is a pair too. */
function cdrCell(boxes: Placed[], { box, cells }: Placed): Cell | undefined {
  const cdr = box.kind === "pair" ? cells[1].field : null;
  return typeof cdr === "number" && boxes[cdr].box.kind === "pair" ? cells[1] : undefined;
}

/** For each pair that is a cdr, the cell by which the longest list comes to it. */
function longestApproaches(boxes: Placed[]): Map<Field, { cell: Cell; length: number }> {
  const approaches = new Map<Field, { cell: Cell; length: number }>();
  boxes.forEach((start, first) => {
    const seen = new Set<Field>([first]);
    let cell = cdrCell(boxes, start);
    while (cell && !seen.has(cell.field)) {
      seen.add(cell.field);
      if (seen.size > (approaches.get(cell.field)?.length ?? 0)) approaches.set(cell.field, { cell, length: seen.size });
      cell = cdrCell(boxes, boxes[cell.field as number]);
    }
  });
  return approaches;
}

/**
 * Chooses the pointer that each box hangs from. A pair waits for the longest list that it is part of, so the
 * end of a queue stays in its row. Those that would wait for ever, in a cycle, are taken in a second round.
 */
function chooseStraightPointers(boxes: Placed[]): void {
  const claimed = new Set([0]);
  const waiting = longestApproaches(boxes);
  const follow = (cell: Cell | undefined, way: Cell["straight"]): void => {
    if (typeof cell?.field !== "number" || claimed.has(cell.field)) return;
    if ((waiting.get(cell.field)?.cell ?? cell) !== cell) return;
    cell.straight = way;
    claimed.add(cell.field);
    follow(cdrCell(boxes, boxes[cell.field]), "right");
  };
  while (claimed.size < boxes.length) {
    // A set's iterator also visits what is added along the way.
    for (const index of claimed) {
      follow(cdrCell(boxes, boxes[index]), "right");
      for (const cell of boxes[index].cells) follow(cell, "down");
    }
    waiting.clear();
  }
}

/** Puts `group` to the right of `into`, `down` rows lower and at `least` or beyond. Gives how far it moved. */
function join(into: Group, group: Group, down: number, least: number): number {
  const needs = group.rows.map(({ left }, row) => (into.rows[row + down]?.right ?? -Infinity) + GAP - left);
  const shift = Math.max(least, ...needs);
  for (const member of group.members) {
    member.x += shift;
    member.y += down * ROW_PITCH;
    into.members.push(member);
  }
  group.rows.forEach(({ left, right }, row) => {
    into.rows[row + down] = { left: into.rows[row + down]?.left ?? left + shift, right: right + shift };
  });
  return shift;
}

/** A box and what hangs below it. A cell stretches until the next one's pointer can go straight down. */
function arrangeBox(boxes: Placed[], placed: Placed): Group {
  const group: Group = { members: [placed], rows: [{ left: 0, right: 0 }] };
  let end = placed.title === undefined ? 0 : widthFor(placed.title);
  placed.cells.forEach((cell, index) => {
    cell.offset = cell.straight === "down" ? join(group, arrangeRow(boxes, cell.field as number), 1, end) : end;
    if (index > 0) placed.cells[index - 1].width += cell.offset - end;
    end = cell.offset + cell.width;
  });
  placed.width = group.rows[0].right = end;
  return group;
}

function arrangeRow(boxes: Placed[], first: number): Group {
  const row: Group = { members: [], rows: [] };
  for (let index: number | undefined = first; index !== undefined; index = nextInRow(boxes[index])) {
    join(row, arrangeBox(boxes, boxes[index]), 0, 0);
  }
  return row;
}

export function layOut(graph: Graph): Layout {
  const boxes = graph.map(unplaced);
  chooseStraightPointers(boxes);
  arrangeRow(boxes, 0);
  for (const placed of boxes) {
    placed.x += MARGIN;
    placed.y += MARGIN;
  }
  const width = Math.max(...boxes.map(({ x, width }) => x + width)) + MARGIN;
  const height = Math.max(...boxes.map(({ y }) => y + HEIGHT)) + MARGIN;
  return { boxes, width, height };
}
