// What the debrief page and the live page both draw and write with.
// Text reaches the page only through textContent, so a name can never become markup.

const byId = (id) => document.getElementById(id);
const DASH = "–";

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function fromBase64(text) {
  const letters = atob(text);
  return new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
}

function duration(seconds) {
  const pad = (number) => String(Math.floor(number)).padStart(2, "0");
  const hours = Math.floor(seconds / 3600);
  const minutes = (seconds / 60) % 60;
  return `${hours ? `${hours}:${pad(minutes)}` : Math.floor(minutes)}:${pad(seconds % 60)}`;
}

function figure(value, decimals, unit) {
  if (value === null) return DASH;
  return `${(Number(value.toFixed(decimals)) || 0).toFixed(decimals).replace("-", "−")} ${unit}`;
}

/** A signed figure as a mariner says it: its size, and which way. */
function sided(value, decimals, unit, minus, plus) {
  if (value === null) return DASH;
  const size = figure(Math.abs(value), decimals, unit);
  return Number(value.toFixed(decimals)) ? `${size} ${value < 0 ? minus : plus}` : size;
}

/** The least of 1, 2, 5, 10, 20... that is no less than `rough`. */
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((step) => step * power >= rough * 0.999);
}

function element(tag, text = "", ...children) {
  const made = document.createElement(tag);
  made.textContent = text;
  made.append(...children);
  return made;
}

function marked(tag, text, colourName, className = "") {
  const made = element(tag, text);
  made.className = className;
  made.style.setProperty("--mark", `var(--${colourName})`);
  return made;
}

const rootStyle = getComputedStyle(document.documentElement);
const colour = (name) => rootStyle.getPropertyValue(`--${name}`);

const PRIORITIES = { A: "alarm", W: "warning", C: "caution" };
const STATUS_COLOURS = { ok: "ok", degraded: "caution", lost: "lost" };

/** `alerts` gives each alert's text and priority, by its name. */
const priorityOf = (alerts, name) => PRIORITIES[alerts[name][1]];

/** A cleared canvas that is sharp on any screen and is drawn on in CSS pixels. */
function surface(canvas, sizedAs = canvas) {
  const { clientWidth: width, clientHeight: height } = sizedAs;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "12px system-ui, sans-serif";
  pen.lineJoin = "round";
  return { pen, width, height };
}

/** Start a path through the points. A null lifts the pen. */
function trace(pen, points) {
  pen.beginPath();
  let down = false;
  for (const point of points) {
    if (point) pen[down ? "lineTo" : "moveTo"](...point);
    if (point && !down) pen.lineTo(point[0] + 0.01, point[1]); // so that a lone point shows
    down = Boolean(point);
  }
}

function stroke(pen, colourName, width, dashes = []) {
  pen.strokeStyle = colour(colourName);
  pen.lineWidth = width;
  pen.lineCap = dashes.length ? "butt" : "round";
  pen.setLineDash(dashes);
  pen.stroke();
}

function fill(pen, colourName, alpha = 1) {
  pen.fillStyle = colour(colourName);
  pen.globalAlpha = alpha;
  pen.fill();
  pen.globalAlpha = 1;
}

function write(pen, text, x, y, align = "left", colourName = "quiet") {
  pen.fillStyle = colour(colourName);
  pen.textAlign = align;
  pen.textBaseline = "middle";
  pen.fillText(text, x, y);
}

/** Call `moved` with each event while a pointer is held down on the canvas. */
function onDrag(canvas, moved) {
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    moved(event);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (canvas.hasPointerCapture(event.pointerId)) moved(event);
  });
}
