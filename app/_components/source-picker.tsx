import type { ReactElement } from 'react';
import { isInputError } from '@/lib/errors';
import { CHOICES, isChoiceName, type ChoiceName, type Choices } from '@/lib/files/schema';
import type { PortfolioList } from '@/lib/portfolios/schema';
import { sourceName, type Source } from '@/lib/portfolios/source';
import type { SourceChoice } from '../_hooks/use-source';
import { SelectField } from './choice-fields';
import { FileButton } from './file-button';
import { Badge, Failure, Notice } from './notice';
import { Disclosure } from './panel';

const CHOICE_LABELS: Record<ChoiceName, string> = {
  kind: 'Columns hold',
  units: 'Returns are in',
  frequency: 'Rows are',
  dateOrder: 'Dates have the',
  decimal: 'Decimal mark',
};
const FILE_OPTION = 'file';

function Reading({
  reading,
  onAnswer,
}: {
  reading: Choices;
  onAnswer(choices: Choices): void;
}): ReactElement {
  const decided = (Object.keys(CHOICE_LABELS) as ChoiceName[]).filter((name) => reading[name]);
  return (
    <Disclosure
      title="Read as"
      gist={[reading.frequency, reading.kind, reading.units].filter(Boolean).join(', ')}
    >
      {decided.map((name) => (
        <SelectField<string>
          key={name}
          label={CHOICE_LABELS[name]}
          value={reading[name]!}
          options={CHOICES[name]}
          onChange={(answer) => onAnswer({ [name]: answer })}
        />
      ))}
    </Disclosure>
  );
}

/** Why the chosen source is not on show: a question to answer, a file to mend, or a failure to retry. */
export function SourceProblem({ choice }: { choice: SourceChoice }): ReactElement | null {
  const { wanted, error, list, listError } = choice;
  if (!error || !wanted) {
    if (listError)
      return (
        <Failure onRetry={choice.retryList}>The portfolios could not be loaded. {listError.message}</Failure>
      );
    return list?.portfolios.length === 0 && !wanted ? (
      <Notice tone="info">
        The warehouse has no portfolios. Add one to its portfolios table, or drop a file here.
      </Notice>
    ) : null;
  }
  const message = `${sourceName(wanted)}: ${error.message}`;
  if (!isInputError(error)) return <Failure onRetry={choice.retry}>{message}</Failure>;
  const { field } = error;
  if (!isChoiceName(field)) return <Notice tone="bad">{message}</Notice>;
  const answers = Object.entries(CHOICES[field]).map(([answer, words]) => (
    <button key={answer} onClick={() => choice.answer({ [field]: answer })}>
      {words}
    </button>
  ));
  return (
    <Notice tone="caution" action={<div className="row">{answers}</div>}>
      {message}
    </Notice>
  );
}

export function SourcePicker({ choice, reading }: { choice: SourceChoice; reading?: Choices }): ReactElement {
  const { list, wanted, file } = choice;
  const portfolios = list?.portfolios ?? [];
  const selected = wanted?.kind === 'portfolio' ? `id:${wanted.portfolio.id}` : wanted ? FILE_OPTION : '';
  function select(value: string): void {
    const portfolio = portfolios.find(({ id }) => `id:${id}` === value);
    if (portfolio) choice.choose({ kind: 'portfolio', portfolio });
    else if (file) choice.choose(file);
  }
  return (
    <>
      <div className="row">
        <select
          aria-label="Portfolio"
          style={{ flex: '1 1 0' }}
          value={selected}
          onChange={(event) => select(event.target.value)}
        >
          {!wanted && (
            <option value="">{list || choice.listError ? 'No portfolio' : 'Loading portfolios…'}</option>
          )}
          {portfolios.map(({ id, name }) => (
            <option key={id} value={`id:${id}`}>
              {name}
            </option>
          ))}
          {file && <option value={FILE_OPTION}>{sourceName(file)}</option>}
        </select>
        <FileButton label="Use a file…" onFile={choice.chooseFile} />
      </div>
      <p className="small">
        {wanted?.kind === 'portfolio'
          ? wanted.portfolio.description
          : 'Dated prices or returns. A file never leaves your browser.'}
      </p>
      {wanted?.kind === 'file' && reading && !choice.error && (
        <Reading reading={reading} onAnswer={choice.answer} />
      )}
    </>
  );
}

/** Names a source, and says so if its data is a sample or simulated. */
export function SourceLabel({ source, list }: { source: Source; list?: PortfolioList }): ReactElement {
  const portfolio = source.kind === 'portfolio' ? source.portfolio : null;
  return (
    <>
      {sourceName(source)}
      {portfolio && list?.source === 'sample' && <Badge tone="info">Sample data</Badge>}
      {portfolio?.simulated && <Badge tone="info">Simulated history</Badge>}
    </>
  );
}
