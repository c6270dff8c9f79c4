// Hands a pinned portfolio's weights to the user: a row for every asset, at full precision.
"use strict";

// The names come as CSV fields, quoted and made safe for a spreadsheet by the writer of all the tool's CSV.
function weightRows(fields, portfolio) {
  const weights = new Map(portfolio.held.map((asset, i) => [asset, portfolio.weights[i]]));
  return [["asset", "weight"], ...fields.map((field, asset) => [field, String(weights.get(asset) ?? 0)])];
}

const csvOf = rows => rows.map(row => row.join(",") + "\n").join("");

const unquoted = field => (field.startsWith('"') ? field.slice(1, -1).replaceAll('""', '"') : field);

function tableOf(rows) {
  const table = element("table");
  for (const row of rows) {
    table.insertRow().append(...row.map(field => element("td", unquoted(field))));
  }
  return table.outerHTML;
}

// An editor pastes the CSV. A spreadsheet would put that in one column, and takes the table instead.
async function copyWeights(rows) {
  const item = new ClipboardItem({
    "text/plain": new Blob([csvOf(rows)], { type: "text/plain" }),
    "text/html": new Blob([tableOf(rows)], { type: "text/html" }),
  });
  await navigator.clipboard.write([item]);
}

function saveWeights(rows, fileName) {
  const link = element("a");
  link.href = URL.createObjectURL(new Blob([csvOf(rows)], { type: "text/csv" }));
  link.download = fileName;
  link.click();
}
