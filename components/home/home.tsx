"use client";

import { FileUp, FolderOpen, ShieldCheck } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useEffect } from "react";
import { useSession } from "@/lib/client/auth";
import { givenByInput } from "@/lib/client/dropped-files";
import { useExpectFiles, useOpenFiles } from "@/lib/client/file-intake";
import { warmUpAnalysis } from "@/lib/client/worker-handle";
import { PackageSearch } from "../history/package-search";
import { Shell } from "../shell/shell";
import { buttonClass, FileButton } from "../ui/button";
import { preloadDialogs } from "../ui/dialog";
import { Page } from "../ui/surfaces";
import styles from "./home.module.css";
import { ProjectList } from "./project-list";
import { RecentBuilds } from "./recent-builds";

const POINTS = [
  ["No plugin", "It reads what webpack, Vite, esbuild, Next, Nuxt, Metro and others already write."],
  ["Every byte", "Modules and named reasons add up to each file exactly, raw and after gzip."],
  ["Every release", "Save builds from here or from CI, and see what changed and which import did it."],
];

export function Home(): ReactNode {
  const isSignedIn = Boolean(useSession().data?.user);
  return (
    <Shell title={isSignedIn ? "Projects" : undefined}>
      <Page>
        <div className={`stack ${styles.column}`}>
          {!isSignedIn && (
            <div className={styles.intro}>
              <h1>See what your bundle is made of</h1>
              <p className="faint">Bundles and source maps, for the web and React Native.</p>
            </div>
          )}
          <DropZone isCompact={isSignedIn} />
          {isSignedIn && <ProjectList />}
          {isSignedIn && <PackageSearch />}
          <RecentBuilds />
          {!isSignedIn && (
            <ul className={styles.points}>
              {POINTS.map(([title, text]) => (
                <li key={title}>
                  <strong>{title}</strong>
                  <p className="faint">{text}</p>
                </li>
              ))}
            </ul>
          )}
        </div>
      </Page>
    </Shell>
  );
}

function DropZone({ isCompact }: { isCompact: boolean }): ReactNode {
  const open = useOpenFiles();
  const expectFiles = useExpectFiles();
  useEffect(() => preloadDialogs(), []);
  const { isPending } = useSession();
  // Someone who is signed in has mostly come for a project, so the analysis is fetched once they reach for files.
  useEffect(() => {
    if (!isPending && !isCompact) warmUpAnalysis();
  }, [isPending, isCompact]);
  const onFiles = (files: FileList): void => open(givenByInput(files));
  return (
    <section
      className={`${styles.dropZone} ${isCompact ? styles.compact : ""}`}
      onPointerEnter={expectFiles}
      onFocus={expectFiles}
    >
      <div>
        <h2>Drop or paste a build anywhere</h2>
        <p className="faint">Its output folder, a zip or tar.gz of it, or loose bundles, maps and stats.</p>
      </div>
      <div className="row wrapping">
        <FileButton look="primary" isFolder onFiles={onFiles}>
          <FolderOpen aria-hidden />
          Choose a folder
        </FileButton>
        <FileButton onFiles={onFiles}>
          <FileUp aria-hidden />
          Choose files
        </FileButton>
        <Link href="/local/sample" className={buttonClass()}>
          Open the sample
        </Link>
        <Link href="/compare" prefetch={false} className={buttonClass()}>
          Compare two
        </Link>
      </div>
      <p className="row faint">
        <ShieldCheck aria-hidden />
        Files stay in this browser until you save them to a project.
      </p>
    </section>
  );
}
