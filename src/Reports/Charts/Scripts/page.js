// Starts the page, and fits it to the window or the paper.
"use strict";

const all = selector => [...document.querySelectorAll(selector)];

const tables = all(".table").map(box => new FittedTable(box));
const figures = all("figure").map(node => new Figure(node));
for (const section of all(".pinnable")) {
  new Pins(section, figures);
}

function fitPage() {
  for (const part of [...tables, ...figures]) {
    part.fit();
  }
}

// No script runs once the browser has laid out the paper, so the page takes the paper's width before that.
function setPrinting(isPrinting) {
  document.documentElement.classList.toggle("printing", isPrinting);
  fitPage();
}

fitPage();
addEventListener("resize", fitPage);
addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
