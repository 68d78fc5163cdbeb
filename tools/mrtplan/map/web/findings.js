// SPDX-License-Identifier: GPL-2.0-or-later
// Says in words and tables what the map shows. Names go in as text, never as markup.
/* exported describeJourneys, describeLoads, listDirections */
"use strict";

const JOURNEY_TITLES = { primary: "Primary", repair: "Repair", converged: "Converged" };
const METHODS = {
  none: "missing", ecmp: "by ECMP", lfa: "by LFA", parallelLink: "by a parallel link",
  mrt: "by a tunnel",
};
const LISTED_DIRECTIONS = 10;
const CAPTIONED_DIRECTIONS = 5;

const formatCount = d3.format(",");
const formatTraffic = d3.format(",.4~r");
const formatShare = share => `${(100 * share).toFixed(share > 1 && share < 1.005 ? 2 : 0)} %`;
const plural = (count, noun) => `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

function fillTable(selector, rows) {
  d3.select(selector).attr("hidden", rows.length ? null : "")
    .select("tbody").selectAll("tr").data(rows).join("tr")
    .selectAll("td").data(row => row).join("td").text(cell => cell);
}

/** `repairs` has one for each route whose next hop is lost. */
function describeOutage(outage, repairs) {
  const methods = d3.nest().key(repair => METHODS[repair.method]).entries(repairs)
    .sort((one, other) => other.values.length - one.values.length)
    .map(({ key, values }) => `${formatCount(values.length)} ${key}`);

  if (!outage) return "Nothing has failed. Click a link or a router.";
  if (!repairs.length) return `No route to another router uses ${outage.title}.`;
  return `When ${outage.title} fails, its neighbours lose the next hop of ` +
    `${plural(repairs.length, "route")}. Repairs: ${methods.join(", ")}.`;
}

function describeRepair(outage, { primary, repair: journey }) {
  if (!outage || !primary) return "";
  if (!journey) return "No shortest path between these two uses it.";
  const { lost, exit, method, reason, colour, endpoint } = journey.firstRepair;

  if (!exit) return `Router ${lost.from.name} drops the packet: ${reason}.`;
  const how = colour ? `on ${colour} to ${endpoint.name}` : `${METHODS[method]} to ${exit.to.name}`;

  return `Router ${lost.from.name} repairs ${how}` +
    (journey.arrives ? "." : ", but the packet meets the failure again.");
}

function journeyRow(network, kind, { source, hops, arrives }) {
  const names = hops.flatMap(hop => hop.lan ? [`(${hop.lan.name})`, hop.to.name] : [hop.to.name]);
  const route = [source.name, ...names].join(" > ");
  const delays = hops.flatMap(hop => hop.links).map(link => link.delay);
  const figures = [hops.length, d3.sum(hops, hop => hop.metric)];

  if (network.hasDelays) figures.push(delays.includes(null) ? "?" : d3.sum(delays).toFixed(2));
  return [JOURNEY_TITLES[kind], ...figures.map(figure => arrives ? figure : "-"),
    arrives ? route : `${route}, and no further`];
}

function describeJourneys(network, outage, repairs, journeys) {
  d3.select("#map-outage").text(describeOutage(outage, repairs));
  d3.select("#map-repair").text(describeRepair(outage, journeys));
  fillTable("#map-paths", Object.entries(journeys).map(entry => journeyRow(network, ...entry)));
}

/** Each direction of a link, the fullest in one stage first. */
function listDirections(network, traffic, stage) {
  const most = d3.max(Object.values(traffic), each => d3.max(each));
  const all = network.links.flatMap(link => link.ends.map((from, end) => {
    const at = 2 * link.index + end, load = traffic[stage][at], capacity = link.capacities[end];

    return {
      link, from, at, load, capacity, to: link.ends[1 - end], share: load / most,
      fullness: capacity ? load / capacity : 0,
      isOverloaded: capacity > 0 && load > capacity + network.load.step / 2,
      hasGrown: load > traffic.normal[at],
    };
  }));

  all.sort((one, other) => other.fullness - one.fullness || other.load - one.load);
  all.forEach((each, rank) => {
    if (each.isOverloaded || rank < CAPTIONED_DIRECTIONS)
      each.caption = each.capacity ? formatShare(each.fullness) : formatTraffic(each.load);
  });
  return all;
}

function loadRemarks(network, outage, directions) {
  const { lost = 0, blur = 0 } = outage ? network.load.failures[outage.number] : {};
  const { source } = network.load;
  const overloads = directions.filter(each => each.isOverloaded).length;

  return [
    `The traffic is from ${source}.`,
    overloads ? `Over capacity: ${plural(overloads, "link direction")}.` : "",
    lost ? `Traffic lost during the repair: ${formatTraffic(lost)}.` : "",
    blur ? `To keep the page small, changes of up to ${formatTraffic(blur)} are left out.` : "",
  ].join(" ");
}

function describeLoads(network, outage, traffic, directions) {
  const cell = (load, capacity) =>
    formatTraffic(load) + (capacity ? ` (${formatShare(load / capacity)})` : "");

  d3.select("#map-unit").text(network.load.unit ? `(${network.load.unit})` : "");
  d3.select("#map-demands").text(loadRemarks(network, outage, directions));
  fillTable("#map-loads", directions.slice(0, LISTED_DIRECTIONS).map(each => [
    `${each.from.name} > ${each.to.name}${each.link.suffix}`,
    ...Object.values(traffic).map(loads => cell(loads[each.at], each.capacity)),
    each.isOverloaded ? "overloaded" : "",
  ]));
}
