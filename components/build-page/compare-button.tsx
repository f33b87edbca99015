import Link from "next/link";
import type { ReactNode } from "react";
import { compareLink } from "@/lib/client/compare-state";
import { useBuild } from "@/lib/client/open-build";
import { useView } from "@/lib/client/view-state";
import { buttonClass } from "../ui/button";

/** Leads to a comparison of the target that is shown. Without `base`, the page asks for one. */
export function CompareButton({ base = null }: { base?: string | null }): ReactNode {
  return (
    <Link href={compareLink(base, useBuild().id, useView().state.target)} prefetch={false} className={buttonClass()}>
      Compare…
    </Link>
  );
}
