const table = document.getElementById("overview");
const headers = [...table.tHead.rows[0].cells];

function sortBy(column) {
  const ascending = headers[column].getAttribute("aria-sort") !== "ascending";
  const rows = [...table.tBodies[0].rows].sort((one, other) => {
    const [a, b] = [one.cells[column], other.cells[column]];
    const order = "order" in a.dataset
      ? a.dataset.order - b.dataset.order
      : a.textContent.localeCompare(b.textContent, undefined, { numeric: true });
    return ascending ? order : -order;
  });
  headers.forEach((header) => header.removeAttribute("aria-sort"));
  headers[column].setAttribute("aria-sort", ascending ? "ascending" : "descending");
  table.tBodies[0].append(...rows);
}

headers.forEach((header, column) => header.addEventListener("click", () => sortBy(column)));
sortBy(3); // by margin within each verdict
sortBy(1);
