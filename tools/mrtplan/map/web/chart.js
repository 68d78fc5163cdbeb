// SPDX-License-Identifier: GPL-2.0-or-later
// Draws the network in SVG. Lines, marks and names keep their size at every zoom.
/* exported Chart */
"use strict";

const MARGIN = 44;
const MOST_ZOOM = 400;
const MOST_ROOMY_NODES = 150;
const PARALLEL_GAP = 24;
const NAME_HEIGHT = 14;
const ARROW_GAP = 46;
const WIDEST_LOAD = 10;
/** How far each path runs to the right of its links, so that a path that turns back shows twice. */
const LANES = { primary: 0, repair: 5, converged: -5 };

const line = d3.line();
const distance = ([x1, y1], [x2, y2]) => Math.hypot(x2 - x1, y2 - y1);

function shiftRight(from, to, amount) {
  const scale = amount / (distance(from, to) || 1);
  const dx = (from[1] - to[1]) * scale, dy = (to[0] - from[0]) * scale;

  return [from, to].map(([x, y]) => [x + dx, y + dy]);
}

function arrowhead(from, to) {
  const length = distance(from, to);
  const [tail, tip] = [-4.5, 4.5].map(step => d3.interpolate(from, to)(0.5 + step / length));

  return `${line([shiftRight(tail, tip, 4.5)[0], tip, shiftRight(tail, tip, -4.5)[0]])}Z`;
}

/** Those of some legs that have room for an arrow. */
function spaceOut(legs) {
  const kept = [];

  for (const leg of legs.filter(each => distance(...each) > 0))
    if (!kept.length || distance(kept[kept.length - 1][0], leg[0]) > ARROW_GAP) kept.push(leg);
  return kept;
}

/** Right, left, above and below a node; those along which a link leaves come last. */
function openSides({ at, adjacent }) {
  const isTaken = ([dx, dy]) => adjacent.some(({ at: [x, y] }) =>
    (x - at[0]) * dx + (y - at[1]) * dy > 0.8 * distance(at, [x, y]));

  return [[1, 0], [-1, 0], [0, -1], [0, 1]].sort((one, other) => isTaken(one) - isTaken(other));
}

class Chart {
  /** `onPick` gets the node or link that is clicked. */
  constructor(svg, network, onPick) {
    this.svg = svg;
    this.network = network;
    this.radius = network.nodes.length > MOST_ROOMY_NODES ? 3 : 6;
    this.scene = { journeys: {}, directions: [] };
    this.byDegree = network.nodes.slice().sort((one, other) => other.hops.length - one.hops.length);
    this.widths = new Map();
    this.ruler = document.createElement("canvas").getContext("2d");
    this.ruler.font = `12px ${getComputedStyle(svg.node()).fontFamily}`;
    svg.classed("crowded", network.nodes.length > MOST_ROOMY_NODES);
    this.addShapes(onPick);
    this.zoom = d3.zoom().scaleExtent([0.5, MOST_ZOOM]).clickDistance(4)
      .extent(() => [[0, 0], this.size])
      .filter(() => d3.event.type === "wheel" ? d3.event.ctrlKey : !d3.event.button)
      .on("zoom", () => this.draw());
    this.fit();
    svg.call(this.zoom).on("dblclick.zoom", null);
    new ResizeObserver(() => this.fit()).observe(svg.node().parentNode);
  }

  addShapes(onPick) {
    const { nodes, links } = this.network;
    const add = (layer, items, tag) => this.svg.select(layer).selectAll(tag).data(items).join(tag);

    this.links = add(".links", links, "path").classed("weak", link => link.weak);
    this.targets = add(".targets", links, "path").on("click", onPick);
    this.targets.append("title")
      .text(link => `${link.name}, metric ${[...new Set(link.metrics)].join(" and ")}`);
    this.nodes = add(".nodes", nodes, "g").on("click", onPick).classed("weak", node => node.weak);
    this.nodes.append("title").text(node => node.name);
    this.nodes.append("circle").attr("class", "target").attr("r", this.radius + 3);
    this.nodes.filter(node => node.root).append("circle")
      .attr("class", "ring").attr("r", this.radius + 3);
    this.nodes.append("path").attr("d", d3.symbol().size(Math.PI * this.radius ** 2)
      .type(node => node.lan ? d3.symbolDiamond : node.member ? d3.symbolCircle : d3.symbolSquare));
  }

  /** Fits the whole network into the element, north up. */
  fit() {
    const { width, height } = this.svg.node().getBoundingClientRect();
    const [xs, ys] = ["x", "y"].map(axis => d3.extent(this.network.nodes, node => node[axis]));
    const scale = Math.min((width - 2 * MARGIN) / (xs[1] - xs[0] || 1),
      (height - 2 * MARGIN) / (ys[1] - ys[0] || 1));

    this.size = [width, height];
    for (const node of this.network.nodes) {
      node.home = [width / 2 + (node.x - d3.mean(xs)) * scale,
        height / 2 - (node.y - d3.mean(ys)) * scale];
    }
    this.draw();
  }

  zoomBy(factor) {
    this.svg.call(this.zoom.scaleBy, factor);
  }

  zoomTo(chosen) {
    const nodes = chosen.length ? chosen : this.network.nodes;
    const spans = [0, 1].map(axis => d3.extent(nodes, node => node.home[axis]));
    const room = d3.min(spans,
      ([low, high], axis) => (this.size[axis] - 2 * MARGIN) / (high - low));
    const scale = Math.min(room, 1 + Math.sqrt(this.network.nodes.length) / 4);

    this.svg.call(this.zoom.transform, d3.zoomIdentity.translate(this.size[0] / 2, this.size[1] / 2)
      .scale(scale).translate(-d3.mean(spans[0]), -d3.mean(spans[1])));
  }

  isInSight([x, y]) {
    return x >= 0 && y >= 0 && x <= this.size[0] && y <= this.size[1];
  }

  /** The start, middle and end of a link, away from one end. Parallel links bend apart. */
  course(link, from = link.ends[0]) {
    const [low, high] = link.ends.slice().sort((one, other) => one.index - other.index);
    const bend = (link.bundle.place - (link.bundle.size - 1) / 2) *
      Math.min(PARALLEL_GAP, distance(low.at, high.at) / 3);
    const points = [low.at, d3.interpolate(...shiftRight(low.at, high.at, bend))(0.5), high.at];

    return from === low ? points : points.reverse();
  }

  /** Where a node or a link is on the screen. */
  spot(item) {
    return item.ends ? this.course(item)[1] : item.at;
  }

  /** The nearest node or link in a direction; what lies off that line counts as farther. */
  towards(item, [dx, dy]) {
    const [x, y] = this.spot(item);
    const effort = other => {
      const [otherX, otherY] = this.spot(other);
      const ahead = (otherX - x) * dx + (otherY - y) * dy;

      return ahead > 0 ? ahead + 2 * Math.abs((otherX - x) * dy + (otherY - y) * dx) : NaN;
    };

    return this.network.outages[d3.scan(this.network.outages.map(effort))] || item;
  }

  /** Moves the keyboard's cursor, and the map too if the cursor would be out of sight. */
  point(item) {
    const transform = d3.zoomTransform(this.svg.node());

    this.cursor = item;
    if (item && !this.isInSight(this.spot(item)))
      this.svg.call(this.zoom.translateTo, ...transform.invert(this.spot(item)));
    this.drawScene();
  }

  /** Takes `source`, `destination`, `outage`, `journeys` and the loaded `directions` of links. */
  show(scene) {
    this.scene = scene;
    this.links.classed("failed", link => link === scene.outage || link.ends.includes(scene.outage));
    this.drawScene();
  }

  draw() {
    const transform = d3.zoomTransform(this.svg.node());

    for (const node of this.network.nodes) node.at = transform.apply(node.home);
    this.links.attr("d", link => line(this.course(link)));
    this.targets.attr("d", link => line(this.course(link)));
    this.nodes.attr("transform", node => `translate(${node.at})`);
    this.drawScene();
  }

  drawScene() {
    for (const kind of Object.keys(LANES)) this.drawJourney(kind);
    this.drawLoads();
    this.drawMark(".cross", this.scene.outage);
    this.drawMark(".cursor", this.cursor);
    this.drawNames();
  }

  drawMark(selector, item) {
    this.svg.select(selector).attr("display", item ? null : "none")
      .attr("transform", item ? `translate(${this.spot(item)})` : null);
  }

  drawJourney(kind) {
    const { hops = [] } = this.scene.journeys[kind] || {};
    const legs = hops.flatMap(hop => hop.links.flatMap((link, at) =>
      d3.pairs(this.course(link, at ? hop.lan : hop.from), (from, to) =>
        shiftRight(from, to, LANES[kind]))));
    // A link has two legs. The repair's arrows take the first, to keep clear of the others.
    const marked = spaceOut(legs.filter((leg, at) => at % 2 === Number(kind !== "repair")));
    const group = this.svg.select(`.${kind}`);

    group.select(".way").attr("d", line(legs.flat()));
    group.select(".arrows").attr("d", marked.map(leg => arrowhead(...leg)).join(""));
  }

  /** Each half of a link shows the traffic that leaves its end. */
  drawLoads() {
    this.svg.select(".loads").selectAll("path").data(this.scene.directions).join("path")
      .attr("class", each => each.isOverloaded ? "overloaded" : each.hasGrown ? "grown" : null)
      .attr("stroke-width", each => 1 + each.share * WIDEST_LOAD)
      .attr("d", each => line(this.course(each.link, each.from).slice(0, 2)));
  }

  /** The nodes of the failure, of the paths, and of the links that have a figure. */
  involved() {
    const { outage, source, destination, journeys, directions } = this.scene;
    const hops = Object.values(journeys).flatMap(journey => journey.hops);
    const links = directions.filter(each => each.caption).map(each => each.link);

    return [outage, source, destination, ...hops.map(hop => hop.to), ...links]
      .filter(Boolean).flatMap(item => item.ends || item);
  }

  /** What to write on the map, the most important first. */
  captions() {
    const { source, destination, outage, directions } = this.scene;
    const roles = new Map([[source, "From "], [destination, "To "]]);
    const keys = [this.cursor, outage, source, destination].filter(item => item && !item.ends);
    const names = [...new Set([...keys, ...this.involved(), ...this.byDegree])].map(node => ({
      at: node.at, text: (roles.get(node) || "") + node.name, sides: openSides(node),
      style: keys.includes(node) ? "key" : "",
    }));
    const figures = directions.filter(each => each.caption).map(each => ({
      at: d3.interpolate(...this.course(each.link, each.from).slice(0, 2))(0.6),
      text: each.caption, style: "figure", sides: [[0, 0]],
    }));

    names.splice(keys.length, 0, ...figures);
    return names.filter(caption => this.isInSight(caption.at));
  }

  /** Leaves out a caption that would cover anything. */
  drawNames() {
    const dots = d3.quadtree(this.network.nodes.map(node => node.at));
    const gap = this.radius + 6, placed = [];
    const overlap = (one, other) => Math.abs(one.y - other.y) < NAME_HEIGHT &&
      one.x < other.x + other.width + 4 && other.x < one.x + one.width + 4;
    const isFree = box => box.x > 0 && box.x + box.width < this.size[0] &&
      !placed.some(other => overlap(box, other));
    const isClear = box => d3.range(box.x, box.x + box.width + NAME_HEIGHT / 2, NAME_HEIGHT / 2)
      .every(x => !dots.find(x, box.y, this.radius + 5));

    for (const caption of this.captions()) {
      const [x, y] = caption.at, width = this.widthOf(caption.text) * (caption.style ? 1.15 : 1);
      const boxes = caption.sides.map(([dx, dy]) => ({
        ...caption, width, x: x + dx * gap + (dx - 1) * width / 2, y: y + dy * (gap + 5),
      })).filter(isFree);
      const box = boxes.find(isClear) || (caption.style && boxes[0]);

      if (box) placed.push(box);
    }
    this.svg.select(".names").selectAll("text").data(placed).join("text")
      .attr("class", box => box.style).attr("x", box => box.x).attr("y", box => box.y)
      .text(box => box.text);
  }

  widthOf(text) {
    if (!this.widths.has(text)) this.widths.set(text, this.ruler.measureText(text).width);
    return this.widths.get(text);
  }
}
