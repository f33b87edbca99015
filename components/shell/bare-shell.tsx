import type { ReactNode } from "react";
import { Logo } from "./logo";
import styles from "./shell.module.css";

/** For the error and not-found pages. Next loads their code with every page, where `Shell` would be a second copy. */
export function BareShell({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <>
      <title>{`${title} · Chunkscope`}</title>
      <header className={styles.header}>
        <a href="/" className={styles.brand}>
          <Logo />
          Chunkscope
        </a>
        <nav aria-label="Breadcrumbs" className={styles.crumbs}>
          <h1 className="truncate">{title}</h1>
        </nav>
      </header>
      <main className={styles.main}>{children}</main>
    </>
  );
}
