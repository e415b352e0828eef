import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { download } from "../core/files";
import { button } from "../core/form";
import { Part } from "../core/part";
import { site } from "../core/site";
import { t } from "../core/text";
import type { News } from "../core/types";
import { confirm } from "../parts/confirm";
import { KeyImportDialog } from "./key-import-dialog";
import { SealDialog } from "./seal-dialog";

type Version = { version: number; retired: boolean; fingerprint: string; cards: number };

@customElement("tapgate-site-key")
export class SiteKey extends Part {
  @state() private versions?: Version[];

  protected override firstUpdated(): void {
    this.refresh();
  }

  protected override heard(news: News): void {
    if (news.logged?.includes(null)) this.refresh();
  }

  private refresh(): void {
    const key = site.run<{ versions: Version[] }>("get_site_key");
    void this.load(key, ({ versions }) => (this.versions = versions));
  }

  private export() {
    const seal = async (passphrase: string) => {
      const { content } = await site.run<{ content: string }>("export_site_key", { passphrase });
      download("tapgate-site-key.txt", content);
    };
    return new SealDialog().show(this, { purpose: t("site_key.export"), seal });
  }

  private rotate() {
    return confirm(this, t("site_key.rotate"), t("site_key.rotate_question"), () =>
      site.run("rotate_site_key"),
    );
  }

  private row({ version, retired, fingerprint, cards }: Version, current: boolean) {
    const name = t("site_key.version", { version });
    const retire = () =>
      confirm(this, t("site_key.retire"), t("site_key.retire_question", { cards }), () =>
        site.run("retire_site_key", { version, confirm: true }),
      );
    return html`<li class="record">
      <div class="grow">${name}<small>${t("site_key.about", { cards, fingerprint })}</small></div>
      ${
        current
          ? html`<span class="chip good">${t("site_key.current")}</span>`
          : retired
            ? html`<span class="chip">${t("site_key.retired")}</span>`
            : button(t("site_key.retire"), retire, "plain danger", name)
      }
    </li>`;
  }

  protected override render() {
    const { versions = [] } = this;
    return html`<section class="card stack">
      <div>
        <h3>${t("site_key.title")}</h3>
        <small>${t("site_key.hint")}</small>
      </div>
      <ul>
        ${versions.map((version) => this.row(version, version === versions.at(-1)))}
      </ul>
      ${this.versions?.length === 0 ? html`<p class="muted">${t("site_key.none")}</p>` : nothing}
      ${this.failure}
      <div class="row">
        ${
          versions.length
            ? [
                button(t("export"), () => this.export()),
                button(t("site_key.rotate"), () => this.rotate()),
              ]
            : nothing
        }
        ${button(t("import"), () => new KeyImportDialog().show(this))}
      </div>
    </section>`;
  }
}
