// Fits tables to the page as the terminal's are: columns that do not fit go on in a further table.
"use strict";

const DATE_OR_RANGE = /\b(\d{1,4}(?:-\d{1,3}){1,2})\b/;

// A line may break at any hyphen, which must not part a date or a range.
function keepDatesWhole(cell) {
  const parts = cell.textContent.split(DATE_OR_RANGE);
  if (parts.length > 1) {
    cell.replaceChildren(...parts.map((part, i) => (i % 2 === 1 ? element("span", part, "whole") : part)));
  }
}

// The indices of the columns in each part. Every part starts with the first column, which names the rows.
function columnGroups(widths, room) {
  const groups = [[0]];
  let used = widths[0];
  for (let column = 1; column < widths.length; column++) {
    if (groups.at(-1).length > 1 && used + widths[column] > room) {
      groups.push([0]);
      used = widths[0];
    }
    groups.at(-1).push(column);
    used += widths[column];
  }
  return groups;
}

function withColumns(table, columns) {
  const part = table.cloneNode(true);
  for (const row of part.rows) {
    row.replaceChildren(...columns.map(column => row.cells[column]));
  }
  return part;
}

class FittedTable {
  #room = 0;

  constructor(box) {
    this.box = box;
    this.whole = box.firstElementChild;
    this.whole.querySelectorAll("th, td").forEach(keepDatesWhole);
    const fold = box.closest("details");
    fold?.addEventListener("toggle", () => this.fit());

    // A folded table scrolls, so the keyboard needs a stop in it.
    if (fold && !box.querySelector("button")) {
      box.tabIndex = 0;
    }
  }

  fit() {
    if (this.box.clientWidth === this.#room) {
      return;
    }

    if (!this.whole.isConnected) {
      this.box.replaceChildren(this.whole);
    }

    // In a table that is too wide, each column is as narrow as it can be.
    this.#room = this.box.clientWidth;
    if (this.whole.offsetWidth > this.#room) {
      const widths = [...this.whole.rows[0].cells].map(cell => cell.getBoundingClientRect().width);
      this.box.replaceChildren(...columnGroups(widths, this.#room).map(columns => withColumns(this.whole, columns)));
    }
  }
}
