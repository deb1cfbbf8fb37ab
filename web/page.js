// The self-check page. The engine judges and writes all feedback as HTML; this file only moves text to and fro.

/**
 * @typedef {{id: string, points: number, html: string}} Problem
 * @typedef {{id: string, title: string, problems: Problem[]}} Assignment
 * @typedef {{memory: WebAssembly.Memory, nerode_buffer: (length: number) => number, nerode_reply: () => number}} Engine
 */

/**
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
function find(parent, selector, type) {
  const found = parent.querySelector(selector);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${selector}`);
}

/** @param {string} selector @param {ParentNode} parent */
const part = (selector, parent = document) => find(parent, selector, HTMLElement);

const packed = Uint8Array.from(atob(part("#module").textContent.trim()), (c) => c.charCodeAt(0));
const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
const compiled = await WebAssembly.compile(await new Response(unpacked).arrayBuffer());
const start = async () => /** @type {Engine} */ ((await WebAssembly.instantiate(compiled)).exports);

let engine = await start();
let spec = "";
/** @type {Assignment | null} */
let assignment = null;
let isComparing = true;
/** @type {Card[]} */
let cards = [];
const dialect = find(document, "#dialect", HTMLSelectElement);

/**
 * @param {object} request
 * @returns {any} The reply, whose shape depends on the request.
 */
function ask(request) {
  try {
    const bytes = new TextEncoder().encode(JSON.stringify(request));
    const address = engine.nerode_buffer(bytes.length) >>> 0;
    new Uint8Array(engine.memory.buffer, address, bytes.length).set(bytes);
    const length = engine.nerode_reply();
    const reply = engine.nerode_buffer(length) >>> 0;
    return JSON.parse(new TextDecoder().decode(new Uint8Array(engine.memory.buffer, reply, length)));
  } catch {
    // A module that has trapped cannot go on, so a fresh one takes its place.
    void start().then((fresh) => {
      engine = fresh;
      if (assignment && !("spec" in request)) ask({ ask: "open", spec });
    });
    return { error: '<p class="error">Nerode failed on this. That says nothing about whether it is right.</p>' };
  }
}

/** @param {string} key @returns {string} */
function recall(key) {
  try {
    return localStorage.getItem(`nerode/${key}`) ?? "";
  } catch {
    return "";
  }
}

/** @param {string} key @param {string} value */
function remember(key, value) {
  try {
    localStorage.setItem(`nerode/${key}`, value);
  } catch {
    part("#notice").innerHTML = '<p class="warning">This browser does not save your work. Download it before you leave.</p>';
  }
}

/** One answer: its text, its feedback, and a word to step through. */
class Card {
  /** @param {string} name @param {string} key Where its text is saved. @param {number | null} problem */
  constructor(name, key, problem) {
    const copy = document.importNode(find(document, "#card", HTMLTemplateElement).content, true);
    this.root = part("section", copy);
    this.text = find(this.root, "textarea", HTMLTextAreaElement);
    this.word = find(this.root, "input[type=text]", HTMLInputElement);
    this.key = key;
    this.problem = problem;
    this.read = 0;
    this.timer = 0;
    this.suggested = "";
    part(".name", this.root).textContent = name;
    this.text.setAttribute("aria-label", name);
    this.text.value = recall(key);

    this.text.addEventListener("input", () => {
      remember(key, this.text.value);
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.update(), 150);
    });
    for (const button of this.root.querySelectorAll(".keys button")) {
      button.addEventListener("click", () => {
        this.text.setRangeText(button.textContent, this.text.selectionStart, this.text.selectionEnd, "end");
        this.text.focus();
        this.set(this.text.value);
      });
    }
    this.word.addEventListener("input", () => this.step(0));
    part("details", this.root).addEventListener("toggle", () => this.step(this.read));
    part(".back", this.root).addEventListener("click", () => this.step(this.read - 1));
    part(".next", this.root).addEventListener("click", () => this.step(this.read + 1));
    takeFiles(this.root, find(this.root, "input[type=file]", HTMLInputElement), this);
  }

  /** @param {string} text */
  set(text) {
    if (text !== this.text.value) this.text.value = text;
    remember(this.key, text);
    this.update();
  }

  update() {
    // A tool's own file is not for reading, so it takes little room.
    this.text.classList.toggle("saved", /^\s*(<|\{")/.test(this.text.value));
    if (this.problem === null) return compare();
    const isBlank = this.text.value.trim() === "";
    const reply = isBlank ? {} : ask({ ask: "check", problem: this.problem, answer: this.text.value });
    this.root.dataset.verdict = reply.verdict ?? (isBlank ? "missing" : "undecided");
    part(".badge", this.root).innerHTML = reply.badge ?? "";
    part(".points", this.root).textContent = reply.score ?? `– / ${assignment?.problems[this.problem].points}`;
    if (this.word.value === this.suggested) this.word.value = this.suggested = reply.word ?? "";
    this.show(reply.error ?? reply.html ?? "", reply.canStep === true);
    const right = cards.filter((card) => card.root.dataset.verdict === "correct").length;
    part("#summary").textContent = `${right} of ${cards.length} correct`;
  }

  /** @param {string} feedback @param {boolean} canStep */
  show(feedback, canStep) {
    part(".feedback", this.root).innerHTML = feedback;
    part("details", this.root).hidden = !canStep;
    this.step(this.read);
  }

  /** @param {number} read */
  step(read) {
    const details = find(this.root, "details", HTMLDetailsElement);
    if (details.hidden || !details.open) return;
    const { problem, text, word } = this;
    const reply = ask({ ask: "step", problem, dialect: dialect.value, answer: text.value, word: word.value, read });
    this.read = reply.read ?? 0;
    part(".step", this.root).innerHTML = reply.error ?? reply.html;
    find(this.root, ".back", HTMLButtonElement).disabled = this.read === 0;
    find(this.root, ".next", HTMLButtonElement).disabled = this.read === (reply.length ?? 0);
  }
}

function compare() {
  const [left, right] = cards.map((card) => card.text.value);
  const reply = ask({ ask: "compare", left, right, dialect: dialect.value });
  part("#comparison").innerHTML = reply.error ?? reply.html;
  cards.forEach((card, side) => card.show(reply.sides?.[side] ?? "", card.text.value.trim() !== ""));
}

function showCards() {
  const shown = isComparing ? null : assignment;
  cards.forEach((card) => clearTimeout(card.timer));
  cards = shown
    ? shown.problems.map((problem, index) => new Card(problem.id, `answer/${shown.id}/${shown.title}/${problem.id}`, index))
    : ["First", "Second"].map((name) => new Card(name, `compare/${name}`, null));
  shown?.problems.forEach((problem, index) => (part(".statement", cards[index].root).innerHTML = problem.html));
  document.title = part("#title").textContent = shown?.title ?? "Compare two languages";
  part("#summary").textContent = shown ? "" : "Type a regex, a table or a grammar in each box, or drop in a file from JFLAP or another tool.";
  part("#comparison").hidden = part("#dialects").hidden = shown !== null;
  part("#download").hidden = shown === null;
  part("#switch").hidden = assignment === null;
  part("#switch").textContent = shown ? "Compare any two languages" : "Back to the assignment";
  part("#cards").replaceChildren(...cards.map((card) => card.root));
  cards.forEach((card) => card.update());
}

/** @param {string} text @returns {boolean} Whether it is a spec that can be used. */
function openSpec(text) {
  const reply = ask({ ask: "open", spec: text });
  part("#notice").innerHTML = reply.error ?? "";
  if (reply.error) return false;
  [spec, assignment, isComparing] = [text, reply, false];
  return true;
}

/** @param {File} file @param {Card | null} target The card that it was dropped on. */
async function takeFile(file, target) {
  // One byte more than the engine reads, so that it can say that the file is too large.
  const bytes = Array.from(new Uint8Array(await file.slice(0, 4_000_001).arrayBuffer()));
  const reply = ask({ ask: "drop", name: file.name, bytes });
  const notice = target ? part(".feedback", target.root) : part("#notice");
  if (reply.error) {
    notice.innerHTML = reply.error;
  } else if (reply.isSpec) {
    if (!openSpec(reply.text)) return;
    remember("spec", reply.text);
    showCards();
  } else if (!isComparing && reply.answers.length > (target ? 1 : 0)) {
    for (const [problem, text] of reply.answers) cards[problem].set(text);
  } else if (target ?? isComparing) {
    (target ?? cards[cards[0].text.value.trim() === "" ? 0 : 1]).set(reply.text);
  } else {
    notice.innerHTML = '<p class="warning">That file names no problem. Drop it on the problem that it answers.</p>';
  }
  notice.insertAdjacentHTML("afterbegin", reply.warning ?? "");
}

/** @param {HTMLElement} area @param {HTMLInputElement} chooser @param {Card | null} target */
function takeFiles(area, chooser, target) {
  /** @param {File[]} files */
  const take = async (files) => {
    part("#notice").innerHTML = "";
    for (const file of files) await takeFile(file, target);
    chooser.value = "";
  };
  chooser.addEventListener("change", () => take([...(chooser.files ?? [])]));
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    area.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      area.classList.toggle("over", type === "dragover" && target !== null);
      if (type === "drop") void take([...event.dataTransfer.files]);
    });
  }
}

function download() {
  const { text } = ask({ ask: "pack", answers: cards.map((card) => card.text.value) });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  link.download = "answers.txt";
  link.click();
}

part("#report-style").textContent = ask({ ask: "style" }).css;
part("#download").addEventListener("click", download);
part("#switch").addEventListener("click", () => {
  isComparing = !isComparing;
  showCards();
});
dialect.value = recall("dialect") || "textbook";
dialect.addEventListener("change", () => {
  remember("dialect", dialect.value);
  compare();
});
takeFiles(document.documentElement, find(document, "#open", HTMLInputElement), null);

const baked = part("#spec").textContent;
const first = baked ? JSON.parse(baked) : recall("spec");
if (first) openSpec(first);
showCards();
