// SPDX-License-Identifier: GPL-2.0-or-later
// The network as map.c describes it, with the repairs and loads that mrtplan computed.
/* exported Network */
"use strict";

/** An outage is a node or a link. Either has a `number` among all outages, and a `title`. */
class Network {
  constructor(model, choices, changes) {
    Object.assign(this, { hops: [], start: {} }, model, { choices, changes });
    this.nodes.forEach((node, index) => Object.assign(node, {
      index, number: index, hops: [], arrivals: [], adjacent: [],
      title: `${node.lan ? "LAN" : "router"} ${node.name}`,
    }));
    this.routers = this.nodes.filter(node => !node.lan);
    this.links.forEach((link, index) => {
      link.ends = link.ends.map(end => this.nodes[end]);
      link.ends.forEach((end, at) => end.adjacent.push(link.ends[1 - at]));
      Object.assign(link, { index, number: this.nodes.length + index });
    });
    this.nameLinks();
    this.outages = [...this.nodes, ...this.links];
    for (const [role, number] of Object.entries(this.start))
      this.start[role] = this.outages[number];
    this.hops.forEach(hop => this.addHop(hop));
  }

  nameLinks() {
    const bundles = d3.nest().key(link => link.ends.map(end => end.index).sort())
      .entries(this.links);

    for (const { values } of bundles) {
      values.forEach((link, place) => {
        link.bundle = { place, size: values.length };
        link.suffix = values.length > 1 ? ` (${place + 1} of ${values.length})` : "";
        link.name = `${link.ends[0].name} - ${link.ends[1].name}${link.suffix}`;
        link.title = `link ${link.name}`;
      });
    }
  }

  /** A hop leads from router to router: over one link, or over two and the LAN between them. */
  addHop(hop) {
    hop.from = this.nodes[hop.from];
    hop.to = this.nodes[hop.to];
    hop.lan = this.nodes[hop.lan];
    hop.links = hop.links.map(link => this.links[link]);
    hop.from.hops.push(hop);
    hop.to.arrivals.push(hop);
  }

  static breaks(outage, hop) {
    return outage !== undefined &&
      (hop.to === outage || hop.lan === outage || hop.links.includes(outage));
  }

  /** By destination: what a router does when an outage breaks one of its primary next hops. */
  repairs(hop, outage) {
    const isSegmentLost = hop.lan !== undefined && [hop.lan, hop.links[0]].includes(outage);
    const first = isSegmentLost ? hop.segmentRow : hop.row;
    const [kinds, exits, endpoints] = [0, 1, 2].map(row => this.choices.row(first + row));

    return kinds.map((kind, destination) => kind ? {
      ...this.repairKinds[kind - 1],
      lost: hop,
      exit: hop.from.hops[exits[destination] - 1],
      endpoint: this.nodes[endpoints[destination] ? endpoints[destination] - 1 : destination],
    } : undefined);
  }

  colourHop(router, endpoint, colour) {
    return router.hops[this.choices.row(router.row + (colour === "Red"))[endpoint.index] - 1];
  }

  /** The traffic on each direction of each link, before, during and after the repair. */
  traffic(outage) {
    const { normal, step } = this.load;
    const after = stage => {
      if (!outage) return normal;
      const changes = this.changes.row(2 * outage.number + stage);

      return normal.map((traffic, at) =>
        changes[at] ? Math.max(0, Math.round(traffic / step + changes[at])) * step : traffic);
    };

    return { normal, repair: after(0), converged: after(1) };
  }
}
