import { html, nothing, type PropertyValues } from "lit";
import { ignoreRepeat } from "./form";
import { Part } from "./part";
import { t } from "./text";

/** A modal form. The browser keeps the focus in it, and closes it on Escape. */
export abstract class Dialog extends Part {
  private done = false;

  protected abstract get heading(): string;
  protected abstract body(): unknown;
  /** What the main button does. Without it, there is only Close. */
  protected save?(): Promise<unknown>;

  protected get saveLabel(): string {
    return t("save");
  }

  protected get dangerous(): boolean {
    return false;
  }

  protected extraButton(): unknown {
    return nothing;
  }

  /** Resolves once it is closed, with whether it got to its end. */
  show(from: Element, properties: Partial<this> = {}): Promise<boolean> {
    Object.assign(this, properties);
    from.getRootNode().appendChild(this);
    return new Promise((resolve) => this.addEventListener("closed", () => resolve(this.done)));
  }

  /** Open another in its place, so that the focus returns to where this one came from. */
  protected thenShow<D extends Dialog>(next: D, properties: Partial<D>): void {
    const beside = this.parentNode?.firstElementChild;
    if (beside) this.addEventListener("closed", () => next.show(beside, properties));
  }

  protected finish(): void {
    this.done = true;
    this.close();
  }

  private close(): void {
    this.querySelector("dialog")?.close();
  }

  private closed(): void {
    this.remove();
    this.tell("closed");
  }

  private submit(event: Event): void {
    event.preventDefault();
    void this.attempt(async () => this.save?.());
  }

  protected override firstUpdated(): void {
    // Once the parts inside have drawn their controls, the first of which gets the focus.
    queueMicrotask(() => this.querySelector("dialog")?.showModal());
  }

  protected override updated(changed: PropertyValues): void {
    if (changed.has("error")) this.querySelector("[role=alert]")?.scrollIntoView(false);
  }

  protected override render() {
    return html`<dialog aria-label=${this.heading} @close=${this.closed}>
      <form @submit=${this.submit}>
        <h2>${this.heading}</h2>
        <div class="stack scrolls">${this.body()}${this.failure}</div>
        <div class="row">
          ${this.extraButton()}
          <span class="grow"></span>
          <button type="button" @click=${this.close}>${t(this.save ? "cancel" : "close")}</button>
          ${
            this.save &&
            html`<button
              class="primary ${this.dangerous ? "danger" : ""}"
              aria-busy=${this.busy}
              @click=${ignoreRepeat}
            >
              ${this.saveLabel}
            </button>`
          }
        </div>
      </form>
    </dialog>`;
  }
}
