// Turns the axes of a chart's JSON into plotly's.
"use strict";

const PIXELS_PER_LABEL = 90;
const PIXELS_PER_NUMBER = 50;
const NARROW_DECADES = 0.6;

// The round numbers of a decade, from the most to the fewest.
const DECADE_STEPS = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5]];

// Plotly reads tags in text, so names from files are encoded first.
const plain = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

// Dates go to plotly as text, since it would move a number into the reader's time zone.
const placeOn = (axis, value) => (axis.dates ? new Date(value).toISOString().slice(0, -1) : value);

function axisType(axis) {
  if (axis.dates) {
    return "date";
  }
  return axis.log ? "log" : "linear";
}

function axisLayout(axis) {
  return {
    title: { text: plain(axis.label), standoff: 8, font: { size: 12 } },
    type: axisType(axis),
    range: axis.range?.map(end => (axis.log ? Math.log10(end) : placeOn(axis, end))),
    // A logarithmic axis would otherwise write 20 as a small 2.
    minorloglabels: "complete",
    exponentformat: "none",
    automargin: true,
    gridcolor: "#eceff1",
    zeroline: !axis.labels,
    zerolinecolor: "#bdc1c6",
  };
}

// The same axis on a logarithmic scale. Its label ends with the unit in brackets.
const logarithmic = axis => ({ ...axis, log: true, label: axis.label.replace(/\)$/, ", log scale)") });

// As many labels as there is room for, of the whole numbers from low to high.
function labelTicks(labels, [low, high], pixels) {
  const step = Math.max(1, Math.ceil(((high - low) * PIXELS_PER_LABEL) / pixels));
  const places = [...labels.keys()].filter(place => place >= low && place <= high && place % step === 0);
  return fixedTicks(places, place => plain(labels[place]));
}

// Round numbers between two logarithms. Plotly's own suit a narrow range, and crowd one another on a wide one.
function logTicks([low, high], pixels) {
  const decades = high - low;
  if (decades < NARROW_DECADES) {
    return { "xaxis.tickmode": "auto" };
  }

  const steps = DECADE_STEPS.find(each => each.length * decades * PIXELS_PER_NUMBER < pixels) ?? [1];
  const exponents = Array.from({ length: Math.ceil(decades) + 1 }, (_, i) => Math.floor(low) + i);
  return fixedTicks(exponents.flatMap(exponent => steps.map(step => Number(`${step}e${exponent}`))), String);
}

function fixedTicks(places, textOf) {
  return { "xaxis.tickmode": "array", "xaxis.tickvals": places, "xaxis.ticktext": places.map(textOf) };
}
