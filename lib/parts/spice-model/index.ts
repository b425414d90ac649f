import { readVendorModel, describeDiagnostic, type VendorModel } from '../../spice';
import { boardParams, ratedCurrent, ratedPower, ratedVoltage } from '../board-params';
import { definePart } from '../definition';
import { pinNumbers, pinNumbersProblem } from '../packages';
import { modelPackaging } from './packaging';
import { modelSymbol, pinNames } from './symbol';

const MOST_REMEMBERED = 64;
const remembered = new Map<string, VendorModel | string>();

/** The model in a text, or why there is none. Each redraw asks again, and a library can be long. */
export function vendorModelOf(text: string, name: string): VendorModel | string {
  const key = `${name}\n${text}`;
  let read = remembered.get(key);
  if (read === undefined) {
    const { model, diagnostics } = readVendorModel(text, name.trim() || undefined);
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    read = model ?? errors.slice(0, 3).map(describeDiagnostic).join(' ');
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(key, read);
  }
  return read;
}

export const spiceModel = definePart({
  id: 'spice-model',
  name: 'SPICE model',
  description: "A vendor's .model or .subckt, pasted in and saved with the project.",
  category: 'Semiconductors',
  keywords: ['vendor', 'subcircuit', 'subckt', 'transistor', 'bjt', 'import'],
  prefix: 'X',
  params: {
    text: { type: 'text', label: 'SPICE text', default: '.model DIODE D(IS=10n N=1.8 RS=0.1)' },
    name: { type: 'text', label: 'Definition to use', default: '' },
    pinNumbers: pinNumbers(),
    ratedVoltage: ratedVoltage(),
    ratedCurrent: ratedCurrent(),
    ratedPower: ratedPower(),
    ...boardParams(''),
  },
  // These two have a dialog of their own, since a field holds one line.
  applies: (name) => name !== 'text' && name !== 'name',
  check({ text, name, pinNumbers }) {
    const model = vendorModelOf(text, name);
    return typeof model === 'string' ? model : pinNumbersProblem(pinNumbers, pinNames(model));
  },
  packaging({ text, name }) {
    const model = vendorModelOf(text, name);
    return modelPackaging(typeof model === 'string' ? [] : pinNames(model));
  },
  symbol({ text, name, pinNumbers }) {
    const model = vendorModelOf(text, name);
    return modelSymbol(typeof model === 'string' ? undefined : model, pinNumbers);
  },
  caption({ text, name }) {
    const model = vendorModelOf(text, name);
    return [typeof model === 'string' ? 'Unreadable model' : model.name];
  },
  model({ values, pin, include }) {
    const model = vendorModelOf(values.text, values.name);
    if (typeof model === 'string') throw new Error(model);
    include(model, pinNames(model).map(pin));
  },
});
