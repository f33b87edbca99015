import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useApi } from "@/lib/client/api";
import { useSession } from "@/lib/client/auth";
import { buildNameOf } from "@/lib/client/build-data";
import { givenByInput } from "@/lib/client/dropped-files";
import { useOpenFiles } from "@/lib/client/file-intake";
import { listLocalBuilds, SAMPLES } from "@/lib/client/local-builds";
import { FileButton } from "../ui/button";
import { type Options, SelectField } from "../ui/inputs";
import { Card, Padded } from "../ui/surfaces";

/** Chooses a build by its key: from this browser, from a project, or from new files. */
export function BuildPicker({
  title,
  value,
  onChange,
}: {
  title: string;
  value: string;
  onChange(key: string): void;
}): ReactNode {
  const open = useOpenFiles();
  const [slug, setSlug] = useState("");
  const local = useQuery({ queryKey: ["local-builds", value], queryFn: listLocalBuilds }).data ?? [];
  const projects = useApi("GET /projects", {}, { enabled: Boolean(useSession().data?.user) }).data?.items ?? [];
  const stored =
    useApi("GET /projects/{slug}/builds", { slug, query: { status: "ready", limit: 100 } }, { enabled: slug !== "" })
      .data?.items ?? [];
  const options: Options<string> = slug
    ? stored.map((build) => [build.id, [buildNameOf(build), build.branch, build.label].filter(Boolean).join(" · ")])
    : [
        ...local.map(
          ({ id, name, openedAt }) => [`local:${id}`, `${name} · ${new Date(openedAt).toLocaleString()}`] as const,
        ),
        ...Object.entries(SAMPLES).map(([id, { name }]) => [`local:${id}`, name] as const),
      ];
  const onFiles = (files: FileList): void => open(givenByInput(files), (id) => onChange(`local:${id}`));
  return (
    <Card title={title}>
      <Padded>
        {projects.length > 0 && (
          <SelectField
            label="From"
            value={slug}
            onChange={(event) => setSlug(event.target.value)}
            options={[["", "This browser"], ...projects.map((project) => [project.slug, project.name] as const)]}
          />
        )}
        <SelectField
          label="Build"
          value={value}
          onChange={(event) => onChange(event.target.value)}
          options={[
            ...(options.some(([key]) => key === value)
              ? []
              : [[value, value ? "The build that you came from" : "Choose…"] as const]),
            ...options,
          ]}
        />
        <div className="row wrapping">
          <FileButton isFolder onFiles={onFiles}>
            Choose a folder
          </FileButton>
          <FileButton onFiles={onFiles}>Choose files</FileButton>
        </div>
      </Padded>
    </Card>
  );
}
