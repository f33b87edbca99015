import type { UseQueryResult } from "@tanstack/react-query";
import { LoaderCircle, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button";
import styles from "./surfaces.module.css";

interface NoticeProps {
  icon?: ReactNode;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

/** An empty or failed state: what happened, and what to do next. */
export function Notice({ icon, title, action, children }: NoticeProps): ReactNode {
  return (
    <div className={styles.notice}>
      {icon}
      <h2>{title}</h2>
      {children && <p className="faint">{children}</p>}
      {action}
    </div>
  );
}

export function Loading({ children }: { children: ReactNode }): ReactNode {
  return (
    <div role="status" className={styles.notice}>
      <LoaderCircle aria-hidden className={styles.spinning} />
      <p className="faint">{children}</p>
    </div>
  );
}

export function Failure({
  title,
  error,
  onRetry,
}: {
  title: string;
  error: Pick<Error, "message">;
  onRetry?(): void;
}): ReactNode {
  return (
    <Notice
      icon={<TriangleAlert aria-hidden />}
      title={title}
      action={onRetry && <Button onClick={onRetry}>Try again</Button>}
    >
      <span role="alert">{error.message}</span>
    </Notice>
  );
}

export function ErrorText({ error }: { error: Error | null }): ReactNode {
  return (
    error && (
      <p role="alert" className={styles.error}>
        {error.message}
      </p>
    )
  );
}

interface AwaitedProps<T> {
  query: UseQueryResult<T>;
  /** What is being loaded, as in "the report". */
  what: string;
  children(data: T): ReactNode;
}

/** A query's data once it is there, and until then its loading or failed state. */
export function Await<T>({ query, what, children }: AwaitedProps<T>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  return query.error ? (
    <Failure title={`Cannot load ${what}`} error={query.error} onRetry={() => void query.refetch()} />
  ) : (
    <Loading>Loading {what}…</Loading>
  );
}

export function ProgressBar({ done, text }: { done: number | undefined; text: string }): ReactNode {
  return (
    <div>
      <progress aria-label="Progress" className={styles.progress} value={done || undefined} />
      <p className="faint truncate">{text}</p>
    </div>
  );
}
