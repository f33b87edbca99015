import type { ReactNode } from "react";
import type { Frame } from "@/lib/symbolicate/symbolicate";
import { plural } from "@/lib/util/wording";
import { Badge } from "../ui/marks";
import styles from "./stack.module.css";

const WORD_OR_SIGN = /^([\w$]+|.?)/;

export interface FramesProps {
  frames: readonly Frame[];
  /** Wraps a frame's place in a link to the inspector. */
  linkTo(generated: NonNullable<Frame["generated"]>, label: string): ReactNode;
}

/** Runs of library frames fold away, unless there is nothing else. */
export function Frames({ frames, linkTo }: FramesProps): ReactNode {
  const hasOwn = frames.some((frame) => frame.source !== null && !frame.isLibrary);
  const runs: Frame[][] = [];
  for (const frame of frames) {
    if (frame.isLibrary && runs.at(-1)?.[0].isLibrary) runs.at(-1)?.push(frame);
    else runs.push([frame]);
  }
  const row = (frame: Frame, index: number): ReactNode => (
    <div key={index}>
      <div className={`row wrap ${styles.frame}`}>
        {frame.generated ? (
          <>
            <code>
              <strong>{frame.functionName ?? "(unknown)"}</strong>
            </code>
            <code>{linkTo(frame.generated, `${frame.source}:${frame.line}:${frame.column}`)}</code>
            {frame.isInlined && <Badge>inlined</Badge>}
            {frame.isNamedByCaller && <Badge>as its caller names it</Badge>}
          </>
        ) : (
          <>
            <code className="faint">{frame.text}</code>
            <span className="faint">{frame.reason}</span>
          </>
        )}
        {frame.doubt && <span className={styles.doubt}>Does not fit. {frame.doubt}</span>}
      </div>
      <Context frame={frame} />
    </div>
  );
  return (
    <ol aria-label="Frames" className={styles.frames}>
      {runs.map((run, index) => (
        <li key={index}>
          {run[0].isLibrary ? (
            <details className={styles.fold} open={!hasOwn || run.some((frame) => frame.doubt)}>
              <summary>{plural(run.length, "library frame")}</summary>
              {run.map(row)}
            </details>
          ) : (
            run.map(row)
          )}
        </li>
      ))}
    </ol>
  );
}

function Context({ frame: { context, line, column } }: { frame: Frame }): ReactNode {
  if (!context) return null;
  const marked = (code: string): ReactNode => {
    const at = column - context.cutColumns;
    const word = WORD_OR_SIGN.exec(code.slice(at))?.[0] ?? "";
    return (
      <>
        {code.slice(0, at)}
        <mark>{word}</mark>
        {code.slice(at + word.length)}
      </>
    );
  };
  return (
    <div className={`mono ${styles.context}`}>
      {context.lines.map((code, index) => {
        const number = context.firstLine + index;
        return (
          <div key={number} className={number === line ? styles.current : undefined}>
            <span className={styles.number}>{number}</span>
            <span>{number === line ? marked(code) : code}</span>
          </div>
        );
      })}
    </div>
  );
}
