import { t } from "./text";

// Home Assistant hangs up on a websocket message above 4 MiB, and base64 adds a third.
const MAX_BYTES = 3_000_000;

/** As bytes, since only the integration knows how to tell a file's encoding. */
export async function upload(file: File | null): Promise<{ base64: string }> {
  if (!file || file.size > MAX_BYTES) throw new Error(t("error.file_size"));
  const bytes = new Uint8Array(await file.arrayBuffer());
  return { base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) };
}

export function follow(address: string, name = ""): void {
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
}

export function download(name: string, content: string | { base64: string }): void {
  const data =
    typeof content === "string"
      ? content
      : Uint8Array.from(atob(content.base64), (letter) => letter.charCodeAt(0));
  const address = URL.createObjectURL(new Blob([data], { type: "application/octet-stream" }));
  follow(address, name);
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
