import type { ComponentProps, ReactNode } from "react";
import { onPlainClick } from "@/lib/client/on-plain-click";
import { useTints } from "@/lib/client/use-tints";
import { useView, type ViewChange, viewQuery } from "@/lib/client/view-state";
import { CutName, Swatch } from "../ui/marks";

/** A real link to another view of the same build. */
export function ViewLink({ to, ...anchor }: { to: ViewChange } & ComponentProps<"a">): ReactNode {
  const { state, change } = useView();
  return <a href={viewQuery({ ...state, ...to }) || "?"} onClick={onPlainClick(() => change(to))} {...anchor} />;
}

/** A name in a table: cut to fit, and with its package's colour if it has one. */
export function NameLink({
  to,
  name,
  package: packageName,
}: {
  to: ViewChange;
  name: string;
  package?: string | null;
}): ReactNode {
  return (
    <ViewLink to={to} className="row" title={name}>
      {packageName !== undefined && <PackageSwatch name={packageName} />}
      <CutName name={name} />
    </ViewLink>
  );
}

/** Null stands for the project's own code. */
export const PackageSwatch = ({ name }: { name: string | null }): ReactNode => (
  <Swatch tint={useTints().ofPackage(name)} />
);
