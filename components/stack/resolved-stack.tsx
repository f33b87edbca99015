import { TriangleAlert } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import type { Symbolication } from "@/lib/symbolicate/symbolicate";
import { Frames, type FramesProps } from "./frames";
import styles from "./stack.module.css";

/** Any doubt first, and then each error with its frames. */
export function ResolvedStack({
  result: { frames, errors, warnings },
  linkTo,
}: {
  result: Symbolication;
  linkTo: FramesProps["linkTo"];
}): ReactNode {
  return (
    <>
      {warnings.map(({ code, message }) => (
        <p key={code} role="alert" className={styles.warning}>
          <TriangleAlert aria-hidden />
          {message}
        </p>
      ))}
      {errors.map(({ message, isCause, firstFrame }, index) => (
        <Fragment key={firstFrame}>
          {(message || errors.length > 1) && (
            <h3 className={styles.error}>
              {isCause && <span className="faint">Caused by </span>}
              {message ?? `error ${index + 1}`}
            </h3>
          )}
          <Frames frames={frames.slice(firstFrame, errors[index + 1]?.firstFrame)} linkTo={linkTo} />
        </Fragment>
      ))}
    </>
  );
}
