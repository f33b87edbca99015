export { FederationPage as default } from "@/components/federation/federation-page";
