import { Download } from "lucide-react";
import { parseAsString, useQueryStates } from "nuqs";
import { type ReactNode, Suspense, useRef } from "react";
import { download } from "@/lib/client/download";
import { useKeys } from "@/lib/client/use-keys";
import type { Federation } from "@/lib/federation/types";
import { maxBy } from "@/lib/util/collections";
import { plural } from "@/lib/util/wording";
import { FindingList } from "../build/findings";
import { Button } from "../ui/button";
import { lazyView } from "../ui/lazy-view";
import { Loading } from "../ui/notice";
import { Card } from "../ui/surfaces";
import { AppDetails } from "./app-details";
import styles from "./federation.module.css";
import { RemoteLinks } from "./remote-links";
import { SharedMatrix } from "./shared-matrix";

const Graph = lazyView(async () => (await import("./graph")).Graph);

async function downloadGraph(svg: SVGSVGElement): Promise<void> {
  const { svgTextOf } = await import("./graph");
  download("federation.svg", svgTextOf(svg));
}

interface ViewProps {
  federation: Federation;
  actions?: ReactNode;
  /** False where there are no other apps that a remote could be. */
  canMap?: boolean;
}

/** The cards of one graph, whoever put it together. */
export function FederationView({ federation, actions, canMap = true }: ViewProps): ReactNode {
  const [{ app, host }, setState] = useQueryStates({ app: parseAsString, host: parseAsString });
  const svg = useRef<SVGSVGElement>(null);
  const select = (name: string | null): void => void setState({ app: name === app ? null : name });
  useKeys({ Escape: () => select(null) });
  const busiestHost =
    maxBy(federation.hosts, (name) => federation.resolutions.filter((each) => each.host === name).length) ?? "";
  return (
    <>
      <Card
        title="Graph"
        note={
          <>
            {plural(federation.apps.length, "app")}
            <span className="not-on-phones"> · scroll to zoom, choose an app for details · red marks faults</span>
          </>
        }
        actions={
          <>
            {actions}
            <Button onClick={() => svg.current && void downloadGraph(svg.current)}>
              <Download aria-hidden />
              SVG
            </Button>
          </>
        }
      >
        <div className={styles.split}>
          <Suspense fallback={<Loading>Drawing the graph…</Loading>}>
            <Graph federation={federation} selected={app} onSelect={select} svg={svg} />
          </Suspense>
          {app && <AppDetails federation={federation} name={app} />}
        </div>
      </Card>
      {federation.findings.length > 0 && (
        <Card title="Findings" note={federation.findings.length}>
          <FindingList findings={federation.findings} />
        </Card>
      )}
      {canMap && <RemoteLinks federation={federation} />}
      <SharedMatrix
        federation={federation}
        host={host && federation.hosts.includes(host) ? host : busiestHost}
        onHost={(name) => void setState({ host: name })}
      />
    </>
  );
}
