import { useQueryStates } from "nuqs";
import type { ReactNode } from "react";
import { FEDERATION_QUERY } from "@/lib/client/federation-state";
import type { Federation, LinkReason } from "@/lib/federation/types";
import { type Options, Select } from "../ui/inputs";
import { Badge } from "../ui/marks";
import { Card, Padded } from "../ui/surfaces";
import { Table } from "../ui/table";
import styles from "./federation.module.css";

type App = Federation["apps"][number];

/** A remote of an app, or an app that is nobody's remote. */
type Row = { from: App; remote: App["remotes"][number] } | { unloaded: App };

const REASONS: Record<LinkReason, string> = {
  hand: "By hand",
  name: "By its name",
  address: "Inferred from its address",
  alias: "Inferred from its alias",
  exposes: "Inferred from its exposes",
};

/** The links that are missing or only inferred, each of which can be set by hand. */
export function RemoteLinks({ federation: { apps, edges } }: { federation: Federation }): ReactNode {
  const [{ remotes: mappings }, setState] = useQueryStates(FEDERATION_QUERY);
  const rows: Row[] = [
    ...apps.flatMap((from) =>
      from.remotes.filter(({ linkedBy }) => linkedBy !== "name").map((remote) => ({ from, remote })),
    ),
    ...apps
      .filter((app) => app.exposes.length > 0 && !edges.some(({ from, to }) => from === app.name || to === app.name))
      .map((unloaded) => ({ unloaded })),
  ];
  if (apps.length < 2 || !rows.length) return null;

  const map = (host: string, alias: string, app: string): void => {
    const key = `${host}:${alias}=`;
    void setState({ remotes: [...mappings.filter((each) => !each.startsWith(key)), ...(app ? [key + app] : [])] });
  };
  const choices = (some: App[], first: string): Options<string> => [
    ["", first],
    ...some.map(({ name }): [string, string] => [name, name]),
  ];

  const hostCell = (row: Row): ReactNode => {
    if ("from" in row) return row.from.name;
    const { name } = row.unloaded;
    const hosts = apps.filter((app) => app.name !== name);
    return (
      <Select
        label={`The app that loads ${name}`}
        value=""
        options={choices(hosts, "Choose…")}
        onChange={(host) => map(host, name, name)}
      />
    );
  };
  const appCell = (row: Row): ReactNode => {
    if ("unloaded" in row) return row.unloaded.name;
    const { from, remote } = row;
    const containers = apps.filter((app) => app !== from && app.exposes.length > 0);
    return (
      <Select
        label={`The app that is ${remote.alias} of ${from.name}`}
        value={remote.app ?? ""}
        options={choices(containers, remote.app ? "Work it out" : "Choose…")}
        onChange={(app) => map(from.name, remote.alias, app)}
      />
    );
  };

  return (
    <Card title="Links" note="Remotes that could not be linked by name. What is not linked is not checked.">
      <Table<Row>
        label="Links"
        rows={rows}
        columns={[
          { key: "host", label: "Host", isEssential: true, cell: hostCell },
          { key: "remote", label: "Remote", shape: "wide", cell: remoteCell },
          { key: "app", label: "Is the app", isEssential: true, cell: appCell },
          { key: "reason", label: "Linked", cell: reasonCell },
        ]}
      />
      {mappings.length > 0 && (
        <Padded>
          <p className="faint wrap">
            These choices last as long as this address. For uploads to be checked with them, add{" "}
            <code>{`"remotes": ${JSON.stringify(mappings)}`}</code> to the host’s rules.
          </p>
        </Padded>
      )}
    </Card>
  );
}

function remoteCell(row: Row): ReactNode {
  if ("unloaded" in row) return <span className="faint">No app’s code names it</span>;
  const { alias, entry } = row.remote;
  return (
    <div className={`truncate ${styles.cell}`}>
      {alias}
      {entry !== alias && <div className="faint truncate">{entry}</div>}
    </div>
  );
}

function reasonCell(row: Row): ReactNode {
  const reason = "from" in row ? row.remote.linkedBy : undefined;
  return reason ? <Badge>{REASONS[reason]}</Badge> : <Badge tone="warn">Not linked</Badge>;
}
