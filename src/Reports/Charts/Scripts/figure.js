// Draws a figure from the JSON in it, and works its legend, its switches and its hover box.
"use strict";

const guideAt = x => ({
  type: "line",
  x0: x,
  x1: x,
  yref: "paper",
  y0: 0,
  y1: 1,
  layer: "below",
  line: { color: "#80868b", width: 1 },
});

class Figure {
  #pin = null;

  constructor(node) {
    this.node = node;
    this.plot = node.querySelector(".plot");
    this.chart = JSON.parse(node.querySelector("script").textContent);
    this.legend = [...node.querySelectorAll(".legend button")];
    for (const button of this.legend) {
      button.addEventListener("click", () => this.#toggle(button));
    }

    // Only a switch can change.
    node.addEventListener("change", () => this.#draw());
    this.#followPeriods();
    this.#draw();
  }

  // Gives the plot the size of its box, unless that has shrunk to nothing.
  fit() {
    const size = this.#size();
    const { width, height } = this.plot.layout;
    if (size.width > 0 && (size.width !== width || size.height !== height)) {
      Plotly.relayout(this.plot, size);
      this.#placeTicks();
    }
  }

  // Rings the point of this number; null for none.
  markPin(pin) {
    this.#pin = pin;
    this.#redrawTraces();
  }

  #size() {
    return { width: this.plot.clientWidth, height: this.plot.clientHeight };
  }

  #isOn(name) {
    return this.node.querySelector(`input[name=${name}]`)?.checked ?? false;
  }

  #traces() {
    const isShown = series => this.legend[series.legend]?.getAttribute("aria-pressed") !== "false";
    const traces = this.chart.series.map(series => ({ ...traceOf(series, this.chart.x), visible: isShown(series) }));
    return this.#pin === null ? traces : [...traces, pinTrace(this.chart, this.#pin)];
  }

  #layout() {
    const { x, y, guides, series } = this.chart;
    const showsAll = this.#isOn("log") || this.#isOn("all");
    const inView = axis => (showsAll ? { ...axis, range: undefined } : axis);
    return {
      ...this.#size(),
      xaxis: axisLayout(inView(this.#isOn("log") ? logarithmic(x) : x)),
      yaxis: axisLayout(inView(y)),
      margin: { l: 48, r: 16, t: 10, b: 40 },
      font: { family: "system-ui, sans-serif", size: 11, color: "#202124" },
      shapes: guides.map(guide => guideAt(placeOn(x, guide))),
      showlegend: false,
      hovermode: series.some(each => each.mark === "area") ? "x" : "closest",
      // On a touch screen a drag scrolls the page.
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    };
  }

  // A new plot forgets its zoom and its listeners.
  #draw() {
    const config = { displayModeBar: false, doubleClick: "reset", showTips: false };
    Plotly.newPlot(this.plot, this.#traces(), this.#layout(), config);
    this.plot.on("plotly_hover", event => this.#hover(event));
    this.plot.on("plotly_unhover", () => this.#unhover());
    this.plot.on("plotly_click", event => this.#click(event));
    this.plot.on("plotly_relayout", change => "xaxis.tickmode" in change || this.#placeTicks());
    this.#placeTicks();
  }

  // Keeps the zoom.
  #redrawTraces() {
    Plotly.react(this.plot, this.#traces(), this.plot.layout);
    this.#placeTicks();
  }

  // Ticks that plotly does not choose are chosen again for each zoom and each width.
  #placeTicks() {
    const { type, range } = this.plot.layout.xaxis;
    if (this.chart.x.labels) {
      Plotly.relayout(this.plot, labelTicks(this.chart.x.labels, range, this.plot.clientWidth));
    } else if (type === "log") {
      Plotly.relayout(this.plot, logTicks(range, this.plot.clientWidth));
    }
  }

  #toggle(button) {
    button.setAttribute("aria-pressed", button.getAttribute("aria-pressed") === "false");
    this.#redrawTraces();
  }

  #pinOf(point) {
    return this.chart.series[point.curveNumber].pins?.[point.pointNumber] ?? null;
  }

  #hover({ points: [point], event }) {
    const series = this.chart.series[point.curveNumber];
    const canPin = this.#pinOf(point) !== null;
    this.plot.classList.toggle("can-pin", canPin);
    showTooltip(series.hover[point.pointNumber], series.colour, event, canPin ? "Click for all its weights." : "");
  }

  #unhover() {
    this.plot.classList.remove("can-pin");
    hideTooltip();
  }

  #click(event) {
    const pin = this.#pinOf(event.points[0]);
    if (pin === null) {
      // A tap is all the hover that a touch screen has.
      this.#hover(event);
    } else {
      hideTooltip();
      this.node.dispatchEvent(new CustomEvent("pin", { detail: pin, bubbles: true }));
    }
  }

  #followPeriods() {
    const periods = this.chart.series.find(series => series.mark === "periods");
    if (periods) {
      const show = event => showPeriod(this.plot, periods, event);
      this.plot.addEventListener("pointermove", show);
      this.plot.addEventListener("pointerdown", show);
      this.plot.addEventListener("mouseleave", hideTooltip);
    }
  }
}
