// Times each example as it is shipped, in switching mode and in fast mode.
import { examples } from '../examples';
import { differenceOf, exampleFile, rounded, sim } from './support/processes';

const rows = examples.map((example) => {
  const { stop } = example.open().settings;
  const runs = stop > 0.3 ? 1 : 5;
  const [switching, fast] = ['switching', 'fast'].map((mode) =>
    sim([exampleFile(example.id), '--mode', mode], runs),
  );
  return {
    example: example.id,
    'span, s': stop,
    'switching, s': rounded(switching.seconds),
    'fast, s': rounded(fast.seconds),
    ratio: rounded(switching.seconds / fast.seconds),
    'largest difference, %': differenceOf(switching, fast),
  };
});
console.table(rows);
