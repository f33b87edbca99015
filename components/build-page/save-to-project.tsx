import { CloudUpload } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { BuildInfo, ProjectInfo } from "@/lib/api/schemas";
import { api, useApi } from "@/lib/client/api";
import { useSession } from "@/lib/client/auth";
import { useBuild } from "@/lib/client/open-build";
import { sendBuild } from "@/lib/client/send-build";
import { unique } from "@/lib/util/collections";
import { SignInForm } from "../account/sign-in";
import { ProjectNameField } from "../project/project-name-field";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Form, type FormValues } from "../ui/form";
import { Field, SelectField } from "../ui/inputs";
import { Await, ProgressBar } from "../ui/notice";

export function SaveToProject(): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const isSignedIn = Boolean(useSession().data?.user);
  const projects = useApi("GET /projects", {}, { enabled: isOpen && isSignedIn });
  return (
    <>
      <Button look="primary" onClick={() => setIsOpen(true)}>
        <CloudUpload aria-hidden />
        Save to project
      </Button>
      {isOpen && (
        <Dialog title={isSignedIn ? "Save to project" : "Sign in to save"} onClose={() => setIsOpen(false)}>
          {isSignedIn ? (
            <Await query={projects} what="your projects">
              {({ items }) => <SaveForm projects={items.filter(({ permissions }) => permissions.includes("upload"))} />}
            </Await>
          ) : (
            <SignInForm />
          )}
        </Dialog>
      )}
    </>
  );
}

function SaveForm({ projects }: { projects: ProjectInfo[] }): ReactNode {
  const { worker } = useBuild();
  const router = useRouter();
  const [chosen, setChosen] = useState(projects[0]?.slug ?? "");
  const [sent, setSent] = useState<number | null>(null);

  const save = async ({ slug = chosen, team, ...fields }: FormValues): Promise<BuildInfo> => {
    if (!chosen) await api.call("POST /projects", { body: { slug, team } });
    // If the upload fails, the next try must not create the project again.
    setChosen(slug);
    setSent(0);
    try {
      return await sendBuild(slug, fields, await worker.run((session) => session.pack()), setSent);
    } finally {
      setSent(null);
    }
  };
  const slugs = unique([...projects.map(({ slug }) => slug), chosen]).filter(Boolean);
  return (
    <Form submitLabel="Save" action={save} onDone={({ id }) => router.push(`/builds/${id}${window.location.search}`)}>
      <p className="faint">This uploads the files, with the sources in their maps. Only your team can see them.</p>
      {slugs.length > 0 && (
        <SelectField
          label="Project"
          value={chosen}
          onChange={(event) => setChosen(event.target.value)}
          options={[...slugs.map((slug) => [slug, slug] as const), ["", "New project…"]]}
        />
      )}
      {!chosen && <ProjectNameField />}
      <div className="row">
        <Field label="Branch" name="branch" placeholder="optional" />
        <Field label="Commit" name="commit" placeholder="optional" />
      </div>
      <div className="row">
        <Field label="Release" name="release" placeholder="such as 1.4.0" />
        <Field label="Label" name="label" placeholder="such as ios" />
      </div>
      {sent !== null && <ProgressBar done={sent} text={sent ? "Uploading…" : "Packing…"} />}
    </Form>
  );
}
