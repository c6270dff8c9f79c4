// Turns the series of a chart's JSON into plotly traces.
"use strict";

const line = (series, more) => ({ color: series.colour, width: 2, ...more });

// A point that stands alone is drawn larger than one of a curve or a cloud.
const marker = (series, more) => ({
  color: series.colour,
  symbol: series.symbol,
  size: series.x.length === 1 ? 12 : 5,
  ...more,
});

const ringsOf = (color, size) => ({
  mode: "markers",
  cliponaxis: false,
  marker: { color, size, symbol: "circle-open", line: { width: 2 } },
});

// An entry for each member of Mark.
const marks = {
  "line": series => ({ mode: "lines", line: line(series) }),
  "marked-line": series => ({ mode: "lines+markers", line: line(series, { width: 1.5 }), marker: marker(series) }),
  "points": series => ({ mode: "markers", marker: marker(series) }),
  "rings": series => ringsOf(series.colour, 12),
  "steps": series => ({ mode: "lines", line: line(series, { shape: "vh", dash: series.dash }) }),
  "area": series => ({
    mode: "lines",
    stackgroup: series.y.some(y => y < 0) ? "short" : "long",
    fillcolor: series.colour,
    line: { color: "#fff", width: 0.5 },
  }),
  "band": series => ({ mode: "none", fill: "toself", fillcolor: series.colour + "33" }),
  "hidden": () => ({ mode: "markers", marker: { opacity: 0 } }),
  "periods": () => ({ mode: "none", hoverinfo: "skip" }),
};

// With "none", plotly reports the point under the pointer and leaves the box to tooltip.js.
function traceOf(series, xAxis) {
  return {
    type: "scatter",
    x: series.x.map(x => placeOn(xAxis, x)),
    y: series.y,
    hoverinfo: series.hover.some(text => text) ? "none" : "skip",
    ...marks[series.mark](series),
  };
}

// The ring around a pinned point, or no ring if this chart does not have the point.
function pinTrace(chart, pin) {
  const series = chart.series.find(each => each.pins?.includes(pin));
  const index = series?.pins.indexOf(pin);
  return {
    type: "scatter",
    x: series ? [series.x[index]] : [],
    y: series ? [series.y[index]] : [],
    hoverinfo: "skip",
    ...ringsOf("#202124", 16),
  };
}
