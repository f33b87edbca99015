// The script of the file that `analyze --html` or `diff --html` writes.
import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { NuqsAdapter } from "nuqs/adapters/react";
import { createRoot } from "react-dom/client";
import type { StandaloneBuild, StandaloneData } from "@/lib/api/standalone";
import type { BuildData } from "@/lib/client/open-build";
import { QUERY_DEFAULTS } from "@/lib/client/query-defaults";
import { BuildViews } from "../build-page/build-views";
import { CompareViews } from "../compare/compare-views";
import { Logo } from "../shell/logo";
import styles from "../shell/shell.module.css";
import { ViewControls } from "../shell/view-controls";

const data = JSON.parse(document.getElementById("build")?.textContent ?? "") as StandaloneData;
const name = "head" in data ? `${data.head.name} against ${data.base.name}` : data.name;
const withoutCode = (build: StandaloneBuild, id: string): BuildData => ({ ...build, id, key: id, origin: null });

createRoot(document.body).render(
  <QueryClientProvider client={new QueryClient({ defaultOptions: QUERY_DEFAULTS })}>
    <NuqsAdapter>
      <title>{`${name} · Chunkscope`}</title>
      <header className={styles.header}>
        <span className={styles.brand}>
          <Logo />
          <span className={styles.besideTitle}>Chunkscope</span>
        </span>
        <div className={styles.crumbs}>
          <h1 className="truncate">{name}</h1>
        </div>
        <div className={styles.controls}>
          <ViewControls />
        </div>
      </header>
      <main className={styles.main}>
        {"head" in data ? (
          <CompareViews
            baseData={withoutCode(data.base, "base")}
            headData={withoutCode(data.head, "head")}
            baseline={data.checked}
          />
        ) : (
          <BuildViews data={withoutCode(data, "standalone")} only={["overview", "composition", "packages"]} />
        )}
      </main>
    </NuqsAdapter>
  </QueryClientProvider>,
);
