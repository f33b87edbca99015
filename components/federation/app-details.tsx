import Link from "next/link";
import type { ReactNode } from "react";
import { pageOfBuild } from "@/lib/client/build-data";
import { viewQuery } from "@/lib/client/view-state";
import type { Federation } from "@/lib/federation/types";
import type { Container, Expose } from "@/lib/report/federation-app";
import { buttonClass } from "../ui/button";
import { Badge, Facts } from "../ui/marks";
import { Padded } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";
import styles from "./federation.module.css";

function containerText({ file, format, global }: Container): string {
  if (global) return `${file}, a script that sets ${global}`;
  return format === "module" && !file.endsWith(".json") ? `${file}, an ES module` : file;
}

export function AppDetails({ federation, name }: { federation: Federation; name: string }): ReactNode {
  const app = federation.apps.find((each) => each.name === name);
  const incoming = federation.edges.filter(({ to }) => to === name);
  const page = app?.build && pageOfBuild(app.build);
  const consumersOf = (expose: Expose): string =>
    incoming
      .filter(({ modules }) => modules.includes(expose.name))
      .map(({ from }) => from)
      .join(", ");
  const exposeLink = (expose: Expose): ReactNode =>
    page && expose.files.length ? (
      <Link
        prefetch={false}
        href={page + viewQuery({ view: "composition", expose: expose.name })}
        style={{ color: "var(--accent)" }}
      >
        ./{expose.name}
      </Link>
    ) : (
      `./${expose.name}`
    );
  return (
    <section aria-label="Selected app" tabIndex={0} className={styles.details}>
      <Padded>
        <div className="row">
          <h3 className="truncate">{name}</h3>
          {page && (
            <Link prefetch={false} href={page} className={`${buttonClass()} push`}>
              Open its build
            </Link>
          )}
        </div>
        {!app && <p className="faint">No build of this remote was given.</p>}
        <Facts
          rows={[
            ["Built with", app?.toolchain],
            ["Share strategy", app?.rule],
            ["Container", app?.container && containerText(app.container)],
            ["Loaded by", incoming.map(({ from }) => from).join(", ") || null],
            ...(app?.remotes ?? []).map(({ alias, entry, modules, selector }): [string, ReactNode] => [
              `From ${alias}`,
              <>
                {modules.join(", ") || "Nothing known"}
                <div className="faint wrap">{[selector, entry].filter(Boolean).join(" · ")}</div>
              </>,
            ]),
          ]}
        />
        {app?.gaps?.map((gap) => (
          <p key={gap} className="wrap faint">
            <Badge>Not checked</Badge> {gap}
          </p>
        ))}
      </Padded>
      {app && app.exposes.length > 0 && (
        <Table<Expose>
          label="Exposes"
          rows={app.exposeDetails}
          columns={[
            {
              key: "name",
              label: "Expose, and who uses it",
              shape: "wide",
              cell: (expose) => (
                <div className={`truncate ${styles.cell}`}>
                  {exposeLink(expose)}
                  <div className="faint truncate">{consumersOf(expose) || "none of these apps"}</div>
                  {expose.exports && (
                    <div className="faint truncate" title={expose.exports.join(", ")}>
                      exports {expose.exports.join(", ") || "nothing"}
                    </div>
                  )}
                </div>
              ),
            },
            ...sizeColumns<Expose>((expose) => expose),
          ]}
        />
      )}
    </section>
  );
}
