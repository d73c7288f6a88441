import { ask, Dialog } from './dialog.js';

/** The first choice is the default. Resolves to undefined on Cancel. */
export function confirm<const Choice extends string>(
  title: string,
  message: string,
  choices: Choice[],
): Promise<Choice | undefined> {
  return ask<Choice>((answer) => (
    <Dialog title={title}>
      <p>{message}</p>
      <div className="dialog-actions">
        {choices.map((choice, index) => (
          <button
            key={choice}
            className={index === 0 ? 'button primary' : 'button'}
            onClick={() => answer(choice)}
          >
            {choice}
          </button>
        ))}
        <button className="button" onClick={() => answer()}>
          Cancel
        </button>
      </div>
    </Dialog>
  ));
}
