<script>
  import { menu } from "$lib/menu";
  let { children } = $props();
</script>

<div>{menu.length}{@render children()}</div>

<style>
  div { color: red; }
</style>
