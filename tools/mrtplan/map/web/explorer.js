// SPDX-License-Identifier: GPL-2.0-or-later
// Ties the form, the mouse and the keys to the map. The form holds all that the user has chosen.
/* global Chart, Journey, Network, Rows */
/* global describeJourneys, describeLoads, listDirections */
"use strict";

const ZOOM_STEP = 1.6;
const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ROLE_KEYS = { "Enter": "outage", " ": "outage", "f": "source", "t": "destination" };

class Explorer {
  constructor(network) {
    this.network = network;
    this.form = document.getElementById("map-form");
    this.svg = d3.select("#map-chart");
    this.fillForm();
    this.hideWhatIsAbsent();
    this.chart = new Chart(this.svg, network,
      item => this.pick(this.form.elements.click.value, item));
    this.listen();
    this.update();
  }

  fillForm() {
    const { network } = this, { compare } = new Intl.Collator(undefined, { numeric: true });
    const offer = (parent, items) => d3.select(parent).selectAll(null)
      .data(items.slice().sort((one, other) => compare(one.name, other.name)))
      .join("option").attr("value", item => item.number).text(item => item.name);

    offer(this.form.elements.source, network.routers);
    offer(this.form.elements.destination, network.routers);
    offer("#map-nodes", network.nodes);
    offer("#map-links", network.links);
    this.set("outage", network.start.outage);
  }

  hideWhatIsAbsent() {
    const { hasChoices, hasDelays, nodes, links, routers } = this.network;
    const features = {
      choices: hasChoices,
      delays: hasDelays,
      weak: [...nodes, ...links].some(item => item.weak),
      outsider: routers.some(router => !router.member),
      lan: routers.length < nodes.length,
    };

    for (const [name, isPresent] of Object.entries(features))
      d3.selectAll(`#map .needs-${name}`).attr("hidden", isPresent ? null : "");
  }

  listen() {
    d3.select(this.form).on("change", () => {
      if (d3.event.target.name !== "click") this.update();
    });
    d3.select("#map-in").on("click", () => this.chart.zoomBy(ZOOM_STEP));
    d3.select("#map-out").on("click", () => this.chart.zoomBy(1 / ZOOM_STEP));
    d3.select("#map-all").on("click", () => this.chart.zoomTo(this.network.nodes));
    d3.select("#map-near").on("click", () => this.chart.zoomTo(this.chart.involved()));
    this.svg.on("keydown", () => {
      const { key, ctrlKey, altKey, metaKey } = d3.event;

      if (!ctrlKey && !altKey && !metaKey && this.press(key)) d3.event.preventDefault();
    }).on("blur", () => this.chart.point(undefined));
  }

  get(role) {
    return this.network.outages[this.form.elements[role].value];
  }

  set(role, item) {
    this.form.elements[role].value = item ? item.number : "";
  }

  /** Picking the same thing again takes the choice back. */
  pick(role, item) {
    if (role !== "outage" && (item.ends || item.lan)) return;
    this.set(role, this.get(role) === item ? undefined : item);
    this.update();
  }

  /** Returns whether the key means anything. */
  press(key) {
    const { chart } = this, cursor = chart.cursor || this.get("outage") || chart.byDegree[0];

    if (key in ARROW_KEYS && chart.cursor) chart.point(chart.towards(cursor, ARROW_KEYS[key]));
    else if (key in ARROW_KEYS) chart.point(cursor);
    else if (key in ROLE_KEYS && chart.cursor) this.pick(ROLE_KEYS[key], cursor);
    else if (key === "Escape" && this.get("outage")) this.pick("outage", this.get("outage"));
    else if ("+=-".includes(key)) chart.zoomBy(key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP);
    else if (key === "0") chart.zoomTo(this.network.nodes);
    else return false;
    d3.select("#map-cursor").text(chart.cursor ? chart.cursor.title : "");
    return true;
  }

  /** A repair for each route that loses a next hop, but for those to the failed router itself. */
  listRepairs(outage) {
    return this.network.hops.filter(hop => Network.breaks(outage, hop)).flatMap(hop =>
      this.network.repairs(hop, outage).flatMap((repair, index) => {
        const destination = this.network.nodes[index];

        return repair && destination !== outage ? { ...repair, destination } : [];
      }));
  }

  /** Fills in the ends that the user left open. The best example is a tunnel to a near router. */
  chooseEnds(outage, repairs) {
    const source = this.get("source"), destination = this.get("destination");
    const { start } = this.network;

    if (!source && !destination && outage === start.outage) return start;
    const hops = [...new Set(repairs.map(repair => repair.lost))]
      .filter(hop => !source || Journey.canTake(source, hop));
    const fitting = repairs.filter(repair => hops.includes(repair.lost) &&
      repair.destination === (destination || repair.destination));
    const remoteness = ({ lost: { from }, destination: to }) =>
      Math.hypot(from.x - to.x, from.y - to.y);
    const example = fitting[d3.scan(fitting, (one, other) =>
      !one.colour - !other.colour || remoteness(one) - remoteness(other))] || { lost: {} };

    return { source: source || example.lost.from, destination: destination || example.destination };
  }

  update() {
    const { network } = this, outage = this.get("outage"), view = this.form.elements.view.value;
    const repairs = network.hasChoices ? this.listRepairs(outage) : [];
    const { source, destination } = this.chooseEnds(outage, repairs);
    const isTrip = network.hasChoices && source && destination &&
      ![destination, outage].includes(source);
    const journeys = isTrip ? Journey.all(network, source, destination, outage) : {};
    let directions = [];

    describeJourneys(network, outage, repairs, journeys);
    if (network.hasChoices) {
      const traffic = network.traffic(outage);

      directions = listDirections(network, traffic, view === "paths" ? "repair" : view);
      describeLoads(network, outage, traffic, directions);
    }
    d3.select("#map").attr("data-view", view === "paths" ? view : "load");
    this.chart.show(view === "paths" ? { source, destination, outage, journeys, directions: [] }
      : { outage, journeys: {}, directions: directions.filter(each => each.load) });
  }
}

async function explore() {
  const model = JSON.parse(document.getElementById("map-model").textContent);
  const rows = ["map-choices", "map-changes"].map(id => Rows.from(document.getElementById(id)));
  const network = new Network(model, ...await Promise.all(rows));

  d3.select("#map").attr("hidden", null);
  d3.select("#map-absent").remove();
  return new Explorer(network);
}

explore();
