import { Download } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { download } from "@/lib/client/download";
import { useBuild } from "@/lib/client/open-build";
import { showModule } from "@/lib/client/view-links";
import { describeSizes, totalOf } from "@/lib/report/sizes";
import type { ReportModule } from "@/lib/report/types";
import { ramModuleIdOf } from "@/lib/toolchains/metro/pieces";
import { modulePathsFile, type StartupModules, startupModulesOf } from "@/lib/toolchains/metro/startup-modules";
import { sumOf } from "@/lib/util/collections";
import { formatBytes, listOf, plural } from "@/lib/util/wording";
import { NameLink } from "../build/view-link";
import { Button } from "../ui/button";
import { TextField } from "../ui/inputs";
import { ErrorText } from "../ui/notice";
import { Card, Padded } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";

/** What a RAM bundle loads at start: by its own structure, and by a device's log. */
export function Startup(): ReactNode {
  const { report } = useBuild();
  const [log, setLog] = useState("");
  const { startup, error } = useMemo((): { startup?: StartupModules; error?: Error } => {
    try {
      return log.trim() ? { startup: startupModulesOf(report, log) } : {};
    } catch (fault) {
      return { error: fault as Error };
    }
  }, [report, log]);
  const pieces = report.files.filter(({ path }) => ramModuleIdOf(path) !== null);
  const startupBytes = sumOf(
    report.files,
    ({ ram, load, bytes }) => ram?.startupBytes ?? (load === "initial" ? bytes : 0),
  );
  const lazyBytes = sumOf(report.files, ({ ram }) => ram?.lazyBytes ?? 0) + totalOf(pieces).bytes;
  const lazyModules = sumOf(report.files, ({ ram }) => ram?.lazyModules ?? 0) + pieces.length;

  return (
    <Card
      title="Startup"
      note={`${formatBytes(startupBytes)} of startup code, and ${formatBytes(lazyBytes)} in ${plural(lazyModules, "lazy module")}`}
      actions={
        startup && (
          <Button onClick={() => download("modulePaths.js", modulePathsFile(startup))}>
            <Download aria-hidden />
            modulePaths.js
          </Button>
        )
      }
    >
      <Padded>
        <TextField
          label="Device log"
          rows={4}
          placeholder="Loading RAM bundle module with ID: (628)"
          hint="Paste the log of a start to see what it really loads. Bare ids and module paths work too."
          value={log}
          onChange={(event) => setLog(event.target.value)}
        />
        <ErrorText error={error ?? null} />
        {startup && (
          <p role="status">
            This start loaded{" "}
            <strong>
              {plural(startup.modules.length, "module")}, {describeSizes(totalOf(startup.modules))}
            </strong>
            .
            {startup.unknownIds.length > 0 &&
              ` The build lacks the ids ${listOf(startup.unknownIds)}, so the log may be from another one.`}
          </p>
        )}
      </Padded>
      {startup && (
        <Table<ReportModule>
          label="Modules loaded at start"
          rows={startup.modules}
          limit={15}
          canExport
          columns={[
            { key: "id", label: "Id", shape: "number", value: ({ moduleId }) => moduleId ?? "" },
            {
              key: "path",
              label: "Module",
              shape: "wide",
              value: ({ path }) => path,
              cell: (module) => <NameLink to={showModule(module)} name={module.path} package={module.package} />,
            },
            ...sizeColumns<ReportModule>((module) => module),
          ]}
        />
      )}
    </Card>
  );
}
