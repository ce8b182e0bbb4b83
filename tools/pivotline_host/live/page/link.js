// The page's link to `pivotline live`: news comes one way, presses and orders go the other.

const setup = JSON.parse(byId("setup").textContent);
// The program answers within a second even when nothing has changed. Twice that is a loss.
const NEWS_LATE_MS = 2000;
const ASK_AGAIN_MS = 500;
const ACT_LATE_MS = 5000;

/** Call `show` with each piece of news, and `lose` whenever there is none in time. */
async function follow(show, lose) {
  let [number, t] = [-1, -1];
  for (;;) {
    const askedMs = Date.now();
    const signal = AbortSignal.timeout(NEWS_LATE_MS);
    const news = await fetch(`news?number=${number}&t=${t}`, { signal })
      .then((answer) => answer.json())
      .catch(() => null);
    // The timeout stands still while a tablet sleeps, and the date does not.
    if (!news || Date.now() - askedMs > NEWS_LATE_MS) {
      lose();
      await new Promise((wake) => setTimeout(wake, ASK_AGAIN_MS));
    } else if (news.run !== setup.run) {
      lose();
      return location.reload(); // started afresh, perhaps for another ship
    } else {
      number = news.number;
      t = news.rows.at(-1)?.t ?? t;
      show(news);
    }
  }
}

let acted = Promise.resolve();
let actsWaiting = 0;

/** Send a press or an order, after those before it. One that is held up too long is dropped. */
function act(request) {
  const signal = AbortSignal.timeout(ACT_LATE_MS);
  const headers = { "Content-Type": "application/json", "Pivotline-Token": setup.token };
  const body = JSON.stringify(request);
  actsWaiting++;
  acted = acted
    .then(() => fetch("act", { method: "POST", headers, body, signal }))
    .catch(() => null) // `follow` tells of a lost link
    .then(() => actsWaiting--);
}
