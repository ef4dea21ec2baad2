// Puts the page's parts together: whenever the input or the form changes, the answer is made again.

import { element, fill, onKeys } from "../../../src/render/html/script/dom.js";
import { form, offer, question } from "./device.js";
import { byId, counted, the } from "./elements.js";
import { STOPPED, engine, unlessStopped } from "./engine.js";
import { changes, connectInput, currentInput, takeInputForCard } from "./input.js";
import { connectMessages, openCited, showMessages } from "./messages.js";
import { saveReport, showReport } from "./report.js";
/** @import { Outcome, Remarks } from "./types.js" */

/** How long typing must pause before the answer is made, in milliseconds. */
const PAUSE = 120;
/** Work that takes longer than this shows its progress, and is stopped when it is outdated. */
const SLOW = 300;

const VIEWS = ["report", "messages"];

/** Counts the changes of the input and the form. An answer to an earlier one is dropped. */
let revision = 0;
/** What the inspector's place belongs to. */
let inspected = "";

/** @param {string} shown */
function showView(shown) {
  for (const view of VIEWS) {
    byId(view).hidden = view !== shown;
    byId(`${view}-tab`).setAttribute("aria-selected", String(view === shown));
    byId(`${view}-tab`).tabIndex = view === shown ? 0 : -1;
  }
}

/**
 * @param {Remarks} remarks
 * @param {string} kind
 */
function remarkLines({ first, more }, kind) {
  const lines = more > 0 ? [...first, `… and ${more.toLocaleString("en")} more`] : first;
  return lines.map((line) => element("p", { class: kind }, line));
}

/** Leaves no answer on the page, and says why if something is at fault. @param {string[]} faults */
function showNoAnswer(...faults) {
  byId("result").hidden = true;
  byId("introduction").hidden = faults.length > 0;
  fill(byId("remarks"), ...remarkLines({ first: faults, more: 0 }, "fault"));
  fill(byId("spoken"), faults.join(" "));
}

/**
 * @param {Outcome} outcome
 * @param {string} name
 */
async function showOutcome({ report, messages, summary, errors, notes }, name) {
  if (messages === 0) {
    const nothing = `There is no message to judge by${summary && ` (${summary})`}.`;
    return (await takeInputForCard()) || showNoAnswer(...(errors.first.length > 0 ? errors.first : [nothing]));
  }
  byId("result").hidden = false;
  byId("introduction").hidden = true;
  fill(byId("remarks"), ...remarkLines(errors, "fault"), ...remarkLines(notes, "about"));
  fill(byId("summary"), summary);
  fill(byId("count"), counted(messages, "message"));
  fill(byId("undo-all"), `Undo ${counted(changes.size, "change")}`);
  byId("undo-all").hidden = changes.size === 0;
  const isSameInput = inspected === (inspected = `${name} ${summary} ${messages}`);
  const shown = showReport(report, (citation) => {
    showView("messages");
    openCited(citation).catch(unlessStopped);
  });
  return Promise.all([shown, showMessages(isSameInput)]);
}

/** @param {number} own The revision that this is the answer to. */
async function answer(own) {
  const input = currentInput();
  if (!input) return showNoAnswer();
  const slow = setTimeout(() => own === revision && showWorking(true), SLOW);
  try {
    const name = changes.size > 0 ? `${input.name}, with ${counted(changes.size, "message")} changed` : input.name;
    const outcome = await engine.call("analyse", input.blob, name, question(), Object.fromEntries(changes));
    return own === revision && (await showOutcome(outcome, input.name));
  } catch (why) {
    return why !== STOPPED && own === revision && showNoAnswer(String(why));
  } finally {
    clearTimeout(slow);
  }
}

/** @param {boolean} isWorking */
function showWorking(isWorking) {
  byId("working").hidden = !isWorking;
  byId("result").classList.toggle("outdated", isWorking);
}

function answerSoon() {
  const own = ++revision;
  if (!byId("working").hidden) engine.stop();
  document.body.ariaBusy = "true";
  setTimeout(async () => {
    if (own === revision) await answer(own);
    if (own !== revision) return;
    showWorking(false);
    // On a phone the answer is out of sight, and a tap on an example would seem to do nothing.
    const isBelow = byId("result").getBoundingClientRect().top > innerHeight - 100;
    if (isBelow && byId("examples").contains(document.activeElement)) byId("result").scrollIntoView();
    document.body.ariaBusy = "false";
  }, PAUSE);
}

engine.onProgress = (share) => {
  the("#working progress", HTMLProgressElement).value = share;
  fill(the("#working span", HTMLElement), `Reading: ${Math.round(share * 100)} %`);
};
form.addEventListener("input", answerSoon);
form.addEventListener("submit", (event) => event.preventDefault());
byId("stop").addEventListener("click", () => byId("clear").click());
byId("save").addEventListener("click", saveReport);
byId("undo-all").addEventListener("click", () => {
  changes.clear();
  byId("save").focus();
  answerSoon();
});
for (const [at, view] of VIEWS.entries()) {
  const toOther = () => {
    showView(VIEWS[1 - at]);
    byId(`${VIEWS[1 - at]}-tab`).focus();
  };
  byId(`${view}-tab`).addEventListener("click", () => showView(view));
  onKeys(byId(`${view}-tab`), { ArrowLeft: toOther, ArrowRight: toOther });
}
showView("report");
connectInput();
connectMessages();
try {
  offer(await engine.call("vocabulary"));
  // Something may have been pasted while the library was loading.
  answerSoon();
} catch (why) {
  showNoAnswer(String(why));
}
