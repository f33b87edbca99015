// The script of the file that `analyze --html` writes.
import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { NuqsAdapter } from "nuqs/adapters/react";
import { createRoot } from "react-dom/client";
import type { BuildData } from "@/lib/client/open-build";
import { QUERY_DEFAULTS } from "@/lib/client/query-defaults";
import { BuildViews } from "../build-page/build-views";
import { Logo } from "../shell/logo";
import styles from "../shell/shell.module.css";
import { ViewControls } from "../shell/view-controls";

const data = JSON.parse(document.getElementById("build")?.textContent ?? "") as BuildData;

createRoot(document.body).render(
  <QueryClientProvider client={new QueryClient({ defaultOptions: QUERY_DEFAULTS })}>
    <NuqsAdapter>
      <title>{`${data.name} · Chunkscope`}</title>
      <header className={styles.header}>
        <span className={styles.brand}>
          <Logo />
          Chunkscope
        </span>
        <div className={styles.crumbs}>
          <h1 className="truncate">{data.name}</h1>
        </div>
        <div className="row push">
          <ViewControls />
        </div>
      </header>
      <main className={styles.main}>
        <BuildViews data={data} only={["overview", "composition", "packages"]} />
      </main>
    </NuqsAdapter>
  </QueryClientProvider>,
);
