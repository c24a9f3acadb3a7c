// A graph as SVG. `styles/diagram.css` colours it.

import { svg } from "../dom.ts";
import type { Graph } from "../engine/graph.ts";
import { type Cell, DOT, EMPTY_LIST, HEIGHT, type Placed, layOut } from "./layout.ts";
import { type Point, type Route, findRoutes } from "./routes.ts";

const PIXELS_PER_STEP = 8;
const CORNER = 0.8;
/** A wide diagram shrinks to fit, but no further than this; then it scrolls. */
const SMALLEST_SCALE = 0.7;

function at(...point: Point): string {
  return point.map((steps) => +(steps * PIXELS_PER_STEP).toFixed(1)).join(" ");
}

function text(kind: string, x: number, y: number, contents: string): SVGElement {
  return svg("text", { class: kind, x: `${x * PIXELS_PER_STEP}`, y: `${y * PIXELS_PER_STEP}` }, contents);
}

function rectangle(kind: string, x: number, y: number, width: number): SVGElement {
  const [left, top, wide, high] = [x, y, width, HEIGHT].map((steps) => `${steps * PIXELS_PER_STEP}`);
  return svg("rect", { class: kind, x: left, y: top, width: wide, height: high });
}

function drawCell({ x, y }: Placed, { offset, width, field, label }: Cell): SVGElement[] {
  const left = x + offset;
  const parts = [rectangle("cell", left, y, width)];
  const centre = left + (typeof field === "number" ? DOT : width / 2);
  if (label !== undefined) parts.push(text("label", Math.max(centre, left + label.length / 2), y - 1, label));
  if (field === EMPTY_LIST) parts.push(svg("path", { class: "nil", d: `M${at(left, y + HEIGHT)}L${at(left + width, y)}` }));
  else if (typeof field !== "number") parts.push(text("atom", centre, y + HEIGHT / 2, field ?? "…"));
  return parts;
}

function drawBox(placed: Placed): SVGElement {
  const { box, x, y, title, cells } = placed;
  const group = svg("g", { class: box.kind }, ...cells.flatMap((cell) => drawCell(placed, cell)));
  if (title === undefined) return group;
  const width = cells[0]?.offset ?? placed.width;
  group.append(rectangle("title", x, y, width), text("name", x + width / 2, y + HEIGHT / 2, title));
  return group;
}

/** The point that lies `steps` from one end of a level or upright line. */
function towards([x, y]: Point, [toX, toY]: Point, steps: number): Point {
  const length = Math.min(steps, Math.hypot(toX - x, toY - y) / 2);
  return [x + Math.sign(toX - x) * length, y + Math.sign(toY - y) * length];
}

function drawRoute({ points, isStraight }: Route): SVGElement {
  const bends = points.slice(1, -1).map((corner, index) => {
    const before = towards(corner, points[index], CORNER);
    const after = towards(corner, points[index + 2], CORNER);
    return `L${at(...before)}Q${at(...corner)} ${at(...after)}`;
  });
  const tip = points.at(-1)!;
  const [x, y] = towards(tip, points.at(-2)!, 1);
  const [across, along] = x === tip[0] ? [0.45, 0] : [0, 0.45];
  const [cx, cy] = at(...points[0]).split(" ");
  return svg(
    "g",
    { class: isStraight ? "pointer" : "pointer shared" },
    svg("path", { class: "line", d: `M${at(...points[0])}${bends.join("")}L${at(x, y)}` }),
    svg("path", { d: `M${at(...tip)}L${at(x - across, y - along)}L${at(x + across, y + along)}Z` }),
    svg("circle", { cx, cy, r: "3" }),
  );
}

export function draw(graph: Graph, label: string): SVGElement {
  const layout = layOut(graph);
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${at(layout.width, layout.height)}`, role: "img", "aria-label": label },
    ...layout.boxes.map(drawBox),
    ...findRoutes(layout).map(drawRoute),
  );
  const width = layout.width * PIXELS_PER_STEP;
  picture.style.width = `${width}px`;
  picture.style.minWidth = `${SMALLEST_SCALE * width}px`;
  return picture;
}
