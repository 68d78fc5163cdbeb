// SPDX-License-Identifier: GPL-2.0-or-later
// Unpacks the rows of numbers that rows.c writes.
/* exported Rows */
"use strict";

class Rows {
  /** Reads the content of an element: base64 of a zlib stream. */
  static async from(element) {
    const text = atob(element.textContent);
    const packed = new Uint8Array(text.length);

    for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
    return new Rows(new Uint8Array(await new Response(stream).arrayBuffer()));
  }

  constructor(bytes) {
    this.bytes = bytes;
    this.starts = [];
    for (this.at = 0; this.at < bytes.length;) {
      this.starts.push(this.at);
      const size = this.next();
      this.at += size;
    }
  }

  next() {
    for (let number = 0, weight = 1; ; weight *= 128) {
      const byte = this.bytes[this.at++];

      number += (byte & 127) * weight;
      if (byte < 128) return number;
    }
  }

  row(index) {
    const numbers = [];

    this.at = this.starts[index];
    const size = this.next();
    for (const end = this.at + size; this.at < end;) {
      const run = this.next(), folded = this.next();

      for (let left = run; left; left--) numbers.push(folded % 2 ? -(folded + 1) / 2 : folded / 2);
    }
    return numbers;
  }
}
