import { readVendorModel, describeDiagnostic, type VendorModel } from '../../../spice';
import { failure, success, type Result } from '../../../units/result';
import {
  boardParams,
  pinNumbers,
  ratedCurrent,
  ratedPower,
  ratedVoltage,
} from '../../kit/board-params';
import { MOST_SAFETY_FARADS } from '../../kit/grounds';
import { definePart } from '../../kit/definition';
import { thermalParams } from '../../kit/limits';
import { pinNumbersProblem } from '../../kit/packages';
import type { Roles } from '../../kit/definition/roles';
import { bridgeRules, stringLimits, unchecked } from '../../kit/rules';
import { modelLimits } from './limits';
import { modelPackaging } from './packaging';
import { ROLE_CHOICES, roleOf, rolesOf, type Stated } from './roles';
import { modelSymbol, pinNames } from './symbol';

const MOST_REMEMBERED = 64;
const remembered = new Map<string, Result<VendorModel>>();

/** The model in a text, or why there is none. Each redraw asks again, and a library can be long. */
function vendorModelOf(text: string, name: string): Result<VendorModel> {
  const key = `${name}\n${text}`;
  let read = remembered.get(key);
  if (read === undefined) {
    const { model, diagnostics } = readVendorModel(text, name.trim() || undefined);
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    read = model ? success(model) : failure(errors.slice(0, 3).map(describeDiagnostic).join(' '));
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(key, read);
  }
  return read;
}

function modelRoles(values: Stated & { text: string; name: string }): Roles {
  const model = vendorModelOf(values.text, values.name);
  return model.ok ? rolesOf(model.value, values) : {};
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
    role: { type: 'text', label: 'Role', default: 'auto', choices: ROLE_CHOICES },
    rolePins: { type: 'text', label: 'Pins in that role', default: '' },
    pinNumbers: pinNumbers(),
    ratedVoltage: ratedVoltage(),
    ratedGateVoltage: { ...ratedVoltage(), label: 'Rated gate voltage' },
    ratedCurrent: ratedCurrent(),
    ratedPower: ratedPower(),
    ...thermalParams,
    ...boardParams(''),
  },
  // These two have a dialog of their own, since a field holds one line.
  applies: (name) => name !== 'text' && name !== 'name',
  check({ text, name, pinNumbers, role, rolePins }) {
    const model = vendorModelOf(text, name);
    if (!model.ok) return model.message;
    return (
      roleOf(model.value, { role, rolePins }).problem ??
      pinNumbersProblem(pinNumbers, pinNames(model.value))
    );
  },
  packaging(values) {
    const model = vendorModelOf(values.text, values.name);
    if (!model.ok) return { pinouts: [] };
    return modelPackaging(model.value, roleOf(model.value, values).found);
  },
  roles: modelRoles,
  symbol({ text, name, pinNumbers }) {
    const model = vendorModelOf(text, name);
    return modelSymbol(model.ok ? model.value : undefined, pinNumbers);
  },
  caption({ text, name }) {
    const model = vendorModelOf(text, name);
    return [model.ok ? model.value.name : 'Unreadable model'];
  },
  limits(probes, values) {
    const model = vendorModelOf(values.text, values.name);
    return model.ok ? modelLimits(model.value, probes, values) : [];
  },
  rules: (around) =>
    Object.keys(around.self.roles).length > 0
      ? bridgeRules(around)
      : unchecked(
          'every rule',
          `The voltage and the current of ${around.self.ref}, and what is wired through it`,
          'its model has no role. State one in its Role field',
        ),
  operatingLimits: stringLimits,
  isolated(values) {
    const { optocoupler, capacitor } = modelRoles(values);
    if (capacitor) return capacitor.farads <= MOST_SAFETY_FARADS ? [[capacitor.ends[0]]] : [];
    return optocoupler ? [[optocoupler.anode, optocoupler.cathode]] : [];
  },
  model({ values, pin, include }) {
    const model = vendorModelOf(values.text, values.name);
    if (!model.ok) throw new Error(model.message);
    include(model.value, pinNames(model.value).map(pin));
  },
});
