/** A user's text on one line, without the characters that XML and other formats cannot hold. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');

/** For the content of an XML or HTML element, or of an attribute in quotes. */
export const escapeMarkup = (text: string): string =>
  printable(text).replace(/[<>&"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
