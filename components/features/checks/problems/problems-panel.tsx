import { CircleX, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { isError } from '@/lib/netlist';
import { reveal } from '@/components/state/editor';
import { problemsOf, spotOfProblem } from '@/components/state/run/problems';
import { useResults } from '@/components/state/run/store';
import { Count, Empty, LIST_ROW, NotListed } from '@/components/ui/panel-parts';
import { RunAudit } from './run-audit';
import { TurnRoundButton } from './turn-round-button';

const SEVERITIES = {
  error: { Icon: CircleX, colour: 'text-danger' },
  warning: { Icon: TriangleAlert, colour: 'text-warn' },
  note: { Icon: Info, colour: 'text-muted' },
};
const MOST_ROWS = 200;

export function SeverityIcon({ severity }: { severity: keyof typeof SEVERITIES }): ReactNode {
  const { Icon, colour } = SEVERITIES[severity];
  return (
    <Icon
      size={14}
      role="img"
      aria-label={severity}
      className={`shrink-0 translate-y-0.5 ${colour}`}
    />
  );
}

export function ProblemsPanel(): ReactNode {
  return (
    <div className="flex min-h-full flex-col">
      <ProblemList />
      <RunAudit />
    </div>
  );
}

function ProblemList(): ReactNode {
  const problems = useResults(useShallow(problemsOf));
  if (problems.length === 0) return <Empty>No problems. The wiring is checked as you draw.</Empty>;
  return (
    <>
      <ul aria-label="Problems">
        {problems.slice(0, MOST_ROWS).map((problem, index) => (
          <li key={index} className="flex items-center">
            <button
              type="button"
              className={LIST_ROW}
              onClick={() => problem.at.length > 0 && reveal(spotOfProblem(problem))}
            >
              <SeverityIcon severity={problem.severity} />
              <span>
                {problem.message} <span className="text-muted">{problem.hint}</span>
              </span>
            </button>
            {problem.turnRound && problem.severity !== 'note' && (
              <TurnRoundButton reference={problem.turnRound} />
            )}
          </li>
        ))}
      </ul>
      <NotListed shown={MOST_ROWS} total={problems.length} />
    </>
  );
}

export function ProblemsBadge(): ReactNode {
  const problems = useResults(useShallow(problemsOf)).filter(({ severity }) => severity !== 'note');
  return <Count count={problems.length} tone={problems.some(isError) ? 'danger' : 'warn'} />;
}
