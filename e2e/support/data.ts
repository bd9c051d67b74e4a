import type { Locator, Page } from '@playwright/test';

type Files = Record<string, string | Buffer>;

/** Drops files, by name, on the page or on something in it. */
export async function dropFiles(page: Page, files: Files, target: Locator = page.getByRole('main')) {
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]);
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of entries)
      transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
    return transfer;
  }, encoded);
  await target.dispatchEvent('dragover', { dataTransfer });
  await target.dispatchEvent('drop', { dataTransfer });
}
