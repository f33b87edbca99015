"use client";

import { Menu } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { type ReactNode, useId } from "react";
import { signOut, useSession } from "@/lib/client/auth";
import { Button, buttonClass, IconButton } from "../ui/button";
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
  return (
    <>
      <title>{[title, ...parents.map(({ name }) => name), "Chunkscope"].filter(Boolean).join(" · ")}</title>
      <header className={styles.header}>
        <Link href="/" className={styles.brand}>
          <Logo />
          <span className={title && styles.besideTitle}>Chunkscope</span>
        </Link>
        <nav aria-label="Breadcrumbs" className={styles.crumbs}>
          {parents.map(({ name, href }) => (
            <Link key={href} href={href} className="truncate">
              {name}
            </Link>
          ))}
          {title && <h1 className="truncate">{title}</h1>}
        </nav>
        <div className={styles.aside}>{aside}</div>
        <div className={styles.controls}>
          <SiteLinks />
          <ViewControls />
        </div>
      </header>
      <main className={styles.main}>{children}</main>
    </>
  );
}

/** In a row where there is room, and on a phone behind a button. */
function SiteLinks(): ReactNode {
  const session = useSession().data;
  const pathname = usePathname();
  const id = useId();
  const link = (href: string, label: string): ReactNode => (
    <Link href={href} prefetch={false} className={buttonClass("quiet")}>
      {label}
    </Link>
  );
  const canSignIn = session?.hasStorage && !session.user && pathname !== "/sign-in";
  return (
    <>
      <IconButton label="Menu" popoverTarget={id} className={styles.menuButton}>
        <Menu />
      </IconButton>
      <nav id={id} aria-label="Site" popover="auto" className={styles.links}>
        {link("/federation", "Federation")}
        {session?.user && link("/teams", "Teams")}
        {session?.hasStorage !== false && link("/api-reference", "API")}
        {canSignIn && link(`/sign-in?next=${encodeURIComponent(pathname)}`, "Sign in")}
        {session?.user && (
          <Button look="quiet" title={`Signed in as ${session.user.email}`} onClick={() => void signOut()}>
            Sign out
          </Button>
        )}
      </nav>
    </>
  );
}
