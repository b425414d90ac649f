/** Opens the browser's file chooser. `onChosen` is not called if the user cancels. */
export function chooseFile(extensions: readonly string[], onChosen: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept: extensions.join(),
  });
  input.addEventListener('change', () => input.files?.[0] && onChosen(input.files[0]));
  input.click();
}
