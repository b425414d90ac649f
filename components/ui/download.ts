/** Hands the user a file. Characters that a file system refuses are replaced. */
export function download(name: string, content: BlobPart, type: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = name.replace(/[\\/:*?"<>|\p{Cc}]+/gu, '-');
  link.click();
  // The browser reads the blob after this returns.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
