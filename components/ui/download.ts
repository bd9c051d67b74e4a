/** Hands a file to the browser to save. */
export function download(name: string, content: Blob | Uint8Array | string, type = 'application/octet-stream'): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content as BlobPart], { type }));
  link.download = name.replace(/[\p{Cc}\\/:*?"<>|]/gu, '_');
  link.click();
  // The browser reads the URL after the click has returned.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
