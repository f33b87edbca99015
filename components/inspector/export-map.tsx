import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { download } from "@/lib/client/download";
import { inspect, useBuild } from "@/lib/client/open-build";
import type { ReportFile } from "@/lib/report/types";
import { baseName } from "@/lib/util/paths";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Form, type FormValues } from "../ui/form";
import { SelectField } from "../ui/inputs";

export function ExportMap({ file }: { file: ReportFile }): ReactNode {
  const { worker } = useBuild();
  const [isOpen, setIsOpen] = useState(false);
  const save = async ({ chain, sources, form }: FormValues): Promise<void> => {
    const options = { isComposed: chain !== "first", withSources: sources === "with", asDataUrl: form === "url" };
    download(
      `${baseName(file.path)}.map${options.asDataUrl ? ".txt" : ""}`,
      await worker.run((session) => inspect(session, "exportMap", file.path, options)),
    );
  };
  return (
    <>
      <Button onClick={() => setIsOpen(true)}>
        <Download aria-hidden />
        Export
      </Button>
      {isOpen && (
        <Dialog title="Export this map" onClose={() => setIsOpen(false)}>
          <Form submitLabel="Download" action={save} onDone={() => setIsOpen(false)}>
            <p className="faint">Sections are flattened, any shift is corrected, and extension fields are kept.</p>
            {file.map?.through && (
              <SelectField
                label="Chain"
                name="chain"
                options={[
                  ["all", "Composed, back to the first sources"],
                  ["first", "Only the last step"],
                ]}
              />
            )}
            <SelectField
              label="Source text"
              name="sources"
              options={[
                ["with", "Included"],
                ["without", "Left out"],
              ]}
            />
            <SelectField
              label="Form"
              name="form"
              options={[
                ["json", "JSON"],
                ["url", "Data URL"],
              ]}
            />
          </Form>
        </Dialog>
      )}
    </>
  );
}
