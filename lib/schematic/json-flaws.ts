import { printParseErrorCode, visit } from 'jsonc-parser';

/** The parser calls itself for each level, so a file of brackets must be stopped early. */
const DEEPEST = 64;

type Code = ReturnType<typeof printParseErrorCode>;

/** What should have stood where the parser reports an error. */
const EXPECTED: Partial<Record<Code, string>> = {
  ValueExpected: 'a value',
  PropertyNameExpected: 'a name in double quotes',
  ColonExpected: '":"',
  CommaExpected: '"," or a closing bracket',
  EndOfFileExpected: 'the end of the file',
  UnexpectedEndOfString: 'a closing quotation mark',
  UnexpectedEndOfNumber: 'a digit',
};

/** The errors of which the parser gives only the string that they are in. */
const IN_A_STRING: Partial<Record<Code, string>> = {
  InvalidUnicode: 'this text has a "\\u" without four hexadecimal digits',
  InvalidEscapeCharacter: 'this text has a lone backslash; write it as "\\\\"',
  InvalidCharacter: 'this text has a tab or another control character in it',
};

class Flaw extends Error {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

function syntaxFlaw(text: string, code: Code, start: number, end: number): Flaw {
  const offset = code.startsWith('UnexpectedEndOf') ? end : start;
  // What is left of "true" or "null" is a word that the parser does not know.
  if (
    offset === text.length ||
    (code === 'InvalidSymbol' && end === text.length && /^[tfn-]/.test(text[start]))
  ) {
    return new Flaw(text.length, 'the file ends too soon; it may have been cut short');
  }
  const expected = EXPECTED[code] ?? 'a name or a text in double quotes, a number or a bracket';
  const found = JSON.stringify(text[offset]);
  return new Flaw(offset, IN_A_STRING[code] ?? `expected ${expected}, but found ${found}`);
}

/** Throws the first Flaw. */
function check(text: string): void {
  /** The names so far of each open object or array. */
  const open: Set<string>[] = [];
  const enter = (offset: number): void => {
    if (open.push(new Set()) > DEEPEST) throw new Flaw(offset, 'it is nested too deeply');
  };
  const leave = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(name, offset, length) {
        const [names, end] = [open[open.length - 1], offset + length];
        if (name === '__proto__') throw new Flaw(end, '"__proto__" cannot be an id or a field');
        if (names.has(name)) throw new Flaw(end, `${JSON.stringify(name)} is given twice`);
        names.add(name);
      },
      onError(code, offset, length) {
        throw syntaxFlaw(text, printParseErrorCode(code), offset, offset + length);
      },
    },
    { disallowComments: true },
  );
}

/**
 * Says where a text stops being JSON that is safe to load, and why. `JSON.parse` often gives no
 * place, and drops the first of two equal keys in silence.
 */
export function findJsonFlaw(text: string): string | undefined {
  try {
    check(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof Flaw)) throw error;
    const lines = text.slice(0, error.offset).split('\n');
    return `Line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${error.message}.`;
  }
}
