// The buzzer, heard and seen. A browser allows no sound until its page has been touched.

const BUZZER_HZ = 2400;
const BUZZER_GAIN = 0.12;
// A beep is a fifth of a second. If the news stops in the middle of one, it ends by itself.
const LONGEST_BEEP_S = 0.6;

let loudness = null;
let muted = false;

function allowSound() {
  if (loudness) return;
  const audio = new AudioContext();
  const tone = new OscillatorNode(audio, { type: "triangle", frequency: BUZZER_HZ });
  loudness = new GainNode(audio, { gain: 0 });
  tone.connect(loudness).connect(audio.destination);
  tone.start();
}

function buzz(sounding) {
  byId("buzzer").classList.toggle("sounding", sounding);
  byId("buzzer").textContent = loudness ? `Sound is ${muted ? "off" : "on"}` : "Allow sound";
  if (!loudness) return;
  const now = loudness.context.currentTime;
  loudness.gain.cancelScheduledValues(now);
  loudness.gain.setTargetAtTime(sounding && !muted ? BUZZER_GAIN : 0, now, 0.005);
  loudness.gain.setTargetAtTime(0, now + LONGEST_BEEP_S, 0.005);
}

function setUpBuzzer() {
  // The first click on the button only allows sound, as one anywhere else does.
  byId("buzzer").onclick = () => (muted = Boolean(loudness) && !muted);
  addEventListener("click", allowSound);
  addEventListener("keydown", (event) => event.target.id === "buzzer" || allowSound());
  buzz(false);
}
