<script>
  import { cities } from "$lib/cities";
  let { children } = $props();
</script>

<p>{cities.length}</p>
{@render children()}

<style>
  p { color: green; }
</style>
