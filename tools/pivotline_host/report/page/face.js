// The unit's face: the firmware's own LED and pixel buffers, laid out as the board has them.

const [SCREEN_WIDTH, SCREEN_HEIGHT] = [128, 64];
const frameSize = ({ leds }) => 3 * leds.length + (SCREEN_WIDTH * SCREEN_HEIGHT) / 8;

/** A frame is the strip's bytes, then the screen's. */
function drawFace(layout, frame) {
  const { outline, leds } = layout;
  const { pen, width, height } = surface(byId("face"));
  const ys = outline.map(([, y]) => y);
  const [stem, stern] = [Math.max(...ys), Math.min(...ys)];
  const beam = 2 * Math.max(...outline.map(([x]) => x));
  // Side by side if there is room, with the screen's pixels a whole number of the monitor's.
  const stacked = height > width;
  const hullHeight = stacked ? height - width / 2 - 36 : height - 20;
  const perMm = hullHeight / (stem - stern);
  const room = stacked ? width - 8 : width - beam * perMm - 70;
  const fits = Math.min(room / SCREEN_WIDTH, (height - 30) / SCREEN_HEIGHT);
  const pixel = Math.max(Math.floor(fits * devicePixelRatio), 1) / devicePixelRatio;
  const spare = width - SCREEN_WIDTH * pixel - (stacked ? 0 : beam * perMm);
  const hullX = stacked ? width / 2 : spare / 3 + (beam * perMm) / 2;
  const toScreen = ([x, y]) => [hullX + x * perMm, 10 + (stem - y) * perMm];
  drawStrip(pen, layout, frame, toScreen, hullHeight);
  const left = stacked ? spare / 2 : (2 * spare) / 3 + beam * perMm;
  const top = stacked ? height - SCREEN_HEIGHT * pixel - 8 : (height - SCREEN_HEIGHT * pixel) / 2;
  const pixels = frame.subarray(3 * leds.length);
  const sharp = (length) => Math.round(length * devicePixelRatio) / devicePixelRatio;
  drawScreen(pen, layout.screen_colour, pixels, sharp(left), sharp(top), pixel);
}

function drawStrip(pen, { outline, leds, seen }, frame, toScreen, hullHeight) {
  trace(pen, outline.map(toScreen));
  pen.closePath();
  pen.fillStyle = "#131a21";
  pen.fill();
  const radius = Math.min((0.9 * hullHeight) / leds.length, 6);
  leds.forEach((point, led) => {
    const [green, red, blue] = Array.from(
      frame.subarray(3 * led, 3 * led + 3),
      (level) => seen[level],
    );
    pen.shadowColor = `rgb(${red} ${green} ${blue})`;
    pen.shadowBlur = red + green + blue ? 3 * radius * devicePixelRatio : 0;
    pen.fillStyle = `rgb(${Math.max(red, 34)} ${Math.max(green, 39)} ${Math.max(blue, 45)})`;
    pen.beginPath();
    pen.arc(...toScreen(point), radius, 0, 2 * Math.PI);
    pen.fill();
  });
  pen.shadowBlur = 0;
}

/** A byte is a column of eight pixels, the lowest bit on top, as the SSD1306 takes them. */
function drawScreen(pen, screenColour, bytes, left, top, pixel) {
  pen.beginPath();
  pen.roundRect(left - 5, top - 5, SCREEN_WIDTH * pixel + 10, SCREEN_HEIGHT * pixel + 10, 4);
  pen.fillStyle = "#000";
  pen.strokeStyle = "#27313b";
  pen.fill();
  pen.stroke();
  pen.fillStyle = `rgb(${screenColour})`;
  bytes.forEach((byte, at) => {
    for (let bit = 0; byte >> bit; bit++) {
      const [x, y] = [at % SCREEN_WIDTH, 8 * Math.floor(at / SCREEN_WIDTH) + bit];
      if ((byte >> bit) & 1) pen.fillRect(left + x * pixel, top + y * pixel, pixel, pixel);
    }
  });
}
