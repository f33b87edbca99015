import { SearchX } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { Shell } from "@/components/shell/shell";
import { buttonClass } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";

export default function NotFound(): ReactNode {
  return (
    <Shell title="Not found">
      <Notice
        icon={<SearchX aria-hidden />}
        title="There is no such page"
        action={
          <Link href="/" className={buttonClass()}>
            Go to the start page
          </Link>
        }
      />
    </Shell>
  );
}
