/**
 * Runs in a page, and measures a picture of ours or of Graphviz's. A crossing is a pair of lines that cross outside any
 * node. An overlap is a pair of nodes or texts on lines that cover each other by more than 2 pixels.
 */
export function pictureFaults(svg) {
  document.body.innerHTML = svg;
  const picture = document.querySelector("svg");
  const all = (selector) => [...picture.querySelectorAll(selector)];
  const outlines = all("g.node").map((node) => node.querySelector("rect, ellipse, path, polygon"));
  const tags = all("g.type rect, g.edge polygon.tag").map((tag) => tag.getBBox());
  const lines = all("g.relationship, g.edge").map((group) => {
    const path = group.querySelector("path");
    const [length, steps] = [path.getTotalLength(), Math.ceil(path.getTotalLength() / 3) || 1];
    return Array.from({ length: steps + 1 }, (_, i) => path.getPointAtLength((length * i) / steps));
  });
  const boxes = outlines.map((outline) => outline.getBBox());
  const within = ({ x, y }, box, margin) =>
    x > box.x - margin &&
    x < box.x + box.width + margin &&
    y > box.y - margin &&
    y < box.y + box.height + margin;
  const pairs = (items, test) =>
    items.reduce((sum, a, i) => sum + items.slice(0, i).filter((b) => test(a, b)).length, 0);

  const side = (a, b, p) => Math.sign((b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x));
  const cross = (a, b) =>
    a.some((p, i) =>
      b.some(
        (q, j) =>
          i > 0 &&
          j > 0 &&
          Math.abs(p.x - q.x) < 7 &&
          Math.abs(p.y - q.y) < 7 &&
          side(a[i - 1], p, b[j - 1]) * side(a[i - 1], p, q) < 0 &&
          side(b[j - 1], q, a[i - 1]) * side(b[j - 1], q, p) < 0 &&
          !boxes.some((box) => within(p, box, 0)),
      ),
    );
  const depth = (a, b, start, size) =>
    Math.min(a[start] + a[size], b[start] + b[size]) - Math.max(a[start], b[start]);
  const passesThrough = (line, i) =>
    line.slice(2, -2).some((point) => within(point, boxes[i], -2) && outlines[i].isPointInFill(point));
  const centre = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });
  const isOnLine = ({ x, y }) =>
    lines.some((line) => line.some((point) => Math.hypot(point.x - x, point.y - y) < 4));
  return {
    crossings: pairs(lines, cross),
    throughNodes: lines.filter((line) => boxes.some((_, i) => passesThrough(line, i))).length,
    overlaps: pairs(
      [...boxes, ...tags],
      (a, b) => depth(a, b, "x", "width") > 2 && depth(a, b, "y", "height") > 2,
    ),
    offLine: tags.filter((tag) => !isOnLine(centre(tag))).length,
    nameSize: 15 * Math.min(1, 800 / picture.viewBox.baseVal.width),
  };
}
