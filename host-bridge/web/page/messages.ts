import { messageOf } from "../../runtime/errors.js";
import { h } from "../dom.js";
import type { Failure } from "../threads/failure.js";

const NOTE_MS = 8000;
const MAX_NOTES = 4;

/** What the page tells the user: passing notes, and one problem that stays until it is mended. */
export class Messages {
  private readonly notes = h("div", { class: "notes", role: "status" });
  private readonly problem = h("div", { class: "problem", role: "alert", hidden: true });
  private shown = "";

  constructor() {
    document.body.append(this.problem, this.notes);
  }

  readonly note = (text: string, kind: "info" | "error" = "info"): void => {
    const note: HTMLElement = h("p", { class: kind, onclick: () => note.remove() }, text);
    this.notes.append(note);
    if (this.notes.children.length > MAX_NOTES) this.notes.children[0].remove();
    setTimeout(() => note.remove(), NOTE_MS);
  };

  /** Runs what the user asked for. If it fails, they get a note, and all else goes on. */
  readonly attempt = async (work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (error) {
      this.note(messageOf(error), "error");
    }
  };

  showProblem(problem: { title: string; failure: Failure; outcome: string } | undefined): void {
    const key = JSON.stringify(problem ?? "");
    if (key === this.shown) return;
    this.shown = key;
    this.problem.hidden = !problem;
    if (!problem) return;
    const { location, message } = problem.failure;
    this.problem.replaceChildren(
      h(
        "header",
        {},
        h("h2", {}, problem.title),
        location && h("code", {}, `${location.file}:${location.line}`),
        h("button", { onclick: () => (this.problem.hidden = true) }, "Hide"),
      ),
      h("pre", { tabindex: 0 }, message),
      h("p", {}, problem.outcome),
    );
  }
}
