// SPDX-License-Identifier: GPL-2.0-or-later
// Follows one packet along the same branch as `mrtplan path`. Repairs are looked up, never chosen.
/* global Network */
/* exported Journey */
"use strict";

/** The IGP's routes to one destination, once it has converged around an outage, if any. */
class Routes {
  constructor(destination, outage) {
    const open = new Set(destination === outage ? [] : [destination]);

    this.destination = destination;
    this.outage = outage;
    this.distances = new Map([[destination, 0]]);
    while (open.size) {
      const nearest = [...open].reduce((one, other) =>
        this.distances.get(other) < this.distances.get(one) ? other : one);

      open.delete(nearest);
      for (const hop of nearest.arrivals.filter(each => this.allows(each))) {
        const distance = this.distances.get(nearest) + hop.metric;

        if (!this.distances.has(hop.from) || distance < this.distances.get(hop.from)) {
          this.distances.set(hop.from, distance);
          open.add(hop.from);
        }
      }
    }
  }

  allows(hop) {
    return !Network.breaks(this.outage, hop) && (!hop.to.overloaded || hop.to === this.destination);
  }

  nextHops(router) {
    return router === this.destination ? [] : router.hops.filter(hop => this.allows(hop) &&
      hop.metric + this.distances.get(hop.to) === this.distances.get(router));
  }

  /** The fewest hops along shortest paths up to one that passes a test, or undefined. */
  search(start, isLast) {
    const ways = new Map([[start, []]]);

    for (const [router, way] of ways) {
      for (const hop of this.nextHops(router)) {
        if (isLast(hop)) return [...way, hop];
        if (!ways.has(hop.to)) ways.set(hop.to, [...way, hop]);
      }
    }
    return undefined;
  }
}

class Journey {
  /** The primary journey and, if it meets an outage, the repaired and the converged one. */
  static all(network, source, destination, outage) {
    const routes = new Routes(destination);
    const primary = new Journey(source, routes);

    if (!primary.runInto(outage)) return { primary: primary.finish() };
    return {
      primary: primary.finish(),
      repair: new Journey(source, routes).repair(network, outage),
      converged: new Journey(source, new Routes(destination, outage)).finish(),
    };
  }

  /** Whether a hop ends a shortest path from a source. */
  static canTake(source, hop) {
    return new Routes(hop.to).search(source, each => each === hop) !== undefined;
  }

  constructor(source, routes) {
    Object.assign(this, { source, routes, hops: [], arrives: false });
  }

  get position() {
    return this.hops.length ? this.hops[this.hops.length - 1].to : this.source;
  }

  follow(isLast) {
    const hops = this.routes.search(this.position, isLast);

    this.hops.push(...hops || []);
    return hops !== undefined;
  }

  runInto(outage) {
    return this.follow(hop => Network.breaks(outage, hop));
  }

  finish() {
    const { destination } = this.routes;

    this.arrives = this.position === destination || this.follow(hop => hop.to === destination);
    return this;
  }

  take(hop, outage) {
    return hop !== undefined && !Network.breaks(outage, hop) && this.hops.push(hop) > 0;
  }

  tunnel(network, { endpoint, colour }, outage) {
    for (let left = network.nodes.length; left && this.position !== endpoint; left--)
      if (!this.take(network.colourHop(this.position, endpoint, colour), outage)) break;
    return this.position === endpoint;
  }

  /** A shortcut may lead to another router that repairs; a tunnel may not. */
  repair(network, outage) {
    let isTunnelled = false;

    for (let left = network.nodes.length; this.runInto(outage); left--) {
      const repair = network.repairs(this.hops.pop(), outage)[this.routes.destination.index];

      this.firstRepair = this.firstRepair || repair;
      if (isTunnelled || !left) return this;
      isTunnelled = repair.colour !== undefined;
      if (!(isTunnelled ? this.tunnel(network, repair, outage) : this.take(repair.exit, outage)))
        return this;
    }
    return this.finish();
  }
}
