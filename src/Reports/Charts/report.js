// Draws each figure from the JSON beside it.
"use strict";

// Plotly reads tags in text, so names from files are encoded first.
const plain = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("\n", "<br>");

const marks = {
  "line": s => ({ mode: "lines", line: { color: s.colour, width: 2 } }),
  "marked-line": s => ({ mode: "lines+markers", line: { color: s.colour, width: 1.5 }, marker: { color: s.colour, symbol: s.symbol, size: 5 } }),
  "points": s => ({ mode: "markers", marker: { color: s.colour, symbol: s.symbol, size: s.symbol === "star" ? 12 : 5 } }),
  "rings": s => ({ mode: "markers", cliponaxis: false, marker: { color: s.colour, symbol: "circle-open", size: 12, line: { width: 2 } } }),
  "steps": s => ({ mode: "lines", line: { color: s.colour, width: 2, shape: "vh", dash: s.dash } }),
  "area": s => ({ mode: "lines", stackgroup: s.y.some(y => y < 0) ? "short" : "long", fillcolor: s.colour, line: { color: "#fff", width: 0.5 } }),
  "band": s => ({ mode: "none", fill: "toself", fillcolor: s.colour + "33" }),
  "hidden": () => ({ mode: "markers", marker: { opacity: 0 } }),
};

const trace = s => ({
  type: "scatter",
  x: s.x,
  y: s.y,
  hovertext: s.hover.map(plain),
  hoverinfo: s.hover.some(text => text) ? "text" : "skip",
  hoverlabel: { bordercolor: s.colour },
  ...marks[s.mark](s),
});

// Round numbers in each decade, more of them where there are few decades.
const logTicks = values => {
  const logs = values.filter(value => value > 0).map(Math.log10).sort((a, b) => a - b);
  const [low, high] = [logs[0], logs.at(-1)];
  const steps = high - low < 1.3 ? [1, 1.5, 2, 3, 5, 7] : high - low < 3 ? [1, 2, 5] : [1];
  const decades = Array.from({ length: Math.ceil(high) - Math.floor(low) + 1 }, (_, i) => Math.floor(low) + i);
  const tickvals = decades.flatMap(decade => steps.map(step => Number(`${step}e${decade}`)));
  return { tickvals, ticktext: tickvals.map(String) };
};

const axis = (a, values) => ({
  title: { text: plain(a.label), standoff: 8, font: { size: 12 } },
  type: a.log ? "log" : "linear",
  range: a.range && (a.log ? a.range.map(Math.log10) : a.range),
  ...(a.log && logTicks(values)),
  exponentformat: "none",
  automargin: true,
  gridcolor: "#eceff1",
  zerolinecolor: "#bdc1c6",
});

for (const figure of document.querySelectorAll("figure")) {
  const chart = JSON.parse(figure.querySelector("script").textContent);
  const stacked = chart.series.some(s => s.mark === "area");
  Plotly.newPlot(figure.querySelector(".plot"), chart.series.map(trace), {
    xaxis: axis(chart.x, chart.series.flatMap(s => s.x)),
    yaxis: axis(chart.y, chart.series.flatMap(s => s.y)),
    margin: { l: 48, r: 12, t: 10, b: 40 },
    font: { family: "system-ui, sans-serif", size: 11, color: "#202124" },
    shapes: chart.guides.map(x => ({ type: "line", x0: x, x1: x, yref: "paper", y0: 0, y1: 1, layer: "below", line: { color: "#80868b", width: 1 } })),
    showlegend: false,
    hovermode: stacked ? "x" : "closest",
    hoverlabel: { bgcolor: "#fff", font: { color: "#202124", size: 12 }, align: "left" },
    // On a touch screen a drag scrolls the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  }, { responsive: true, displayModeBar: false });
}
