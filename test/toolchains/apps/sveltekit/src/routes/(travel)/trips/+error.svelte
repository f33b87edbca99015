<script>
  import { staff } from "$lib/staff";
</script>

{staff.length}
