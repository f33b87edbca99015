import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { BareShell } from "@/components/shell/bare-shell";
import { buttonClass } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";

export default function NotFound(): ReactNode {
  return (
    <BareShell title="Not found">
      <Notice
        icon={<SearchX aria-hidden />}
        title="There is no such page"
        action={
          <a href="/" className={buttonClass()}>
            Go to the start page
          </a>
        }
      />
    </BareShell>
  );
}
