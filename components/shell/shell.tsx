"use client";

import { LogOut } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { signOut, useSession } from "@/lib/client/auth";
import { buttonClass, IconButton } from "../ui/button";
import { Logo } from "./logo";
import styles from "./shell.module.css";
import { ViewControls } from "./view-controls";

interface ShellProps {
  /** The page's heading, and the last of the breadcrumbs. */
  title?: string;
  parents?: { name: string; href: string }[];
  /** Facts about the page's subject. */
  aside?: ReactNode;
  children: ReactNode;
}

export function Shell({ title, parents = [], aside, children }: ShellProps): ReactNode {
  const session = useSession().data;
  const pathname = usePathname();
  return (
    <>
      <title>{[title, ...parents.map(({ name }) => name), "Chunkscope"].filter(Boolean).join(" · ")}</title>
      <header className={styles.header}>
        <Link href="/" className={styles.brand}>
          <Logo />
          Chunkscope
        </Link>
        <nav aria-label="Breadcrumbs" className={styles.crumbs}>
          {parents.map(({ name, href }) => (
            <Link key={href} href={href} className="truncate">
              {name}
            </Link>
          ))}
          {title && <h1 className="truncate">{title}</h1>}
        </nav>
        <div className={`row truncate ${styles.aside}`}>{aside}</div>
        <div className="row push" style={{ gap: 2, flex: "none" }}>
          <Link href="/federation" prefetch={false} className={buttonClass("quiet")}>
            Federation
          </Link>
          {session?.user && (
            <Link href="/teams" prefetch={false} className={buttonClass("quiet")}>
              Teams
            </Link>
          )}
          {session?.hasStorage !== false && (
            <Link href="/api-reference" prefetch={false} className={buttonClass("quiet")}>
              API
            </Link>
          )}
          <ViewControls />
          {session?.user && (
            <IconButton label={`Sign out ${session.user.email}`} onClick={() => void signOut()}>
              <LogOut />
            </IconButton>
          )}
          {session?.hasStorage && !session.user && pathname !== "/sign-in" && (
            <Link
              href={`/sign-in?next=${encodeURIComponent(pathname)}`}
              prefetch={false}
              className={buttonClass("quiet")}
            >
              Sign in
            </Link>
          )}
        </div>
      </header>
      <main className={styles.main}>{children}</main>
    </>
  );
}
