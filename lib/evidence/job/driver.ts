/** The program of an exported job. It knows nothing of mappings: it runs steps, adds up counts and fills in holes. */
export const DRIVER = String.raw`"""Runs the CDME mapping in job.json: see README.md."""
import argparse, hashlib, json, os, re, secrets, sys, time, uuid
from collections import Counter
from datetime import datetime, timezone

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

HOLE = re.compile("\u27e6(\\w+)\u27e7")
holes, counts = {}, Counter()


class Refusal(Exception):
    pass


def fill(value):
    """A text that is one hole becomes its value, and a list's hole becomes that list's items."""
    if isinstance(value, dict):
        return {key: fill(each) for key, each in value.items()}
    if isinstance(value, list):
        parts = [(each, fill(each)) for each in value]
        return [x for old, new in parts for x in (new if isinstance(old, str) and isinstance(new, list) else [new])]
    if not isinstance(value, str):
        return value
    whole = HOLE.fullmatch(value)
    return holes[whole[1]] if whole else HOLE.sub(lambda found: as_text(found[1]), value)


def as_text(name):
    if name.startswith("env_"):
        return "'" + re.sub(r"[\\']", r"\\\g<0>", os.environ.get(name[4:], "")) + "'"
    value = holes[name]
    return "\n  ".join(value) if isinstance(value, list) else value if isinstance(value, str) else json.dumps(value)


def execute(statement):
    if isinstance(statement, str):
        return spark.sql(fill(statement))
    try:
        return execute(statement["sql"])
    except Exception as error:
        if not any(name in str(error) for name in job["overflows"]):
            raise
        return execute(statement["careful"])


def take(steps):
    for step in steps:
        if "say" in step:
            print(step["say"], file=sys.stderr, flush=True)
        elif "view" in step:
            execute(step["run"]).createOrReplaceTempView(step["view"])
        elif "run" in step:
            execute(step["run"])
        elif "count" in step:
            for row in execute(step["count"]).collect():
                counts[row["name"]] += row["n"]
        else:
            holes.update(execute(step["bind"]).collect()[0].asDict(recursive=True))
            if holes.get("refusal"):
                raise Refusal(holes["refusal"])


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def hash_of(source):
    files = [file["sha256"] for file in holes[source["loaded"] + "_files"]] if "loaded" in source else []
    fed = [hash_of(each) for index in source["upstream"] for each in job["runs"][index]["inputs"]]
    return files[0] if len(files) == 1 else sha256("\n".join(files + fed).encode())


def judge(run):
    """Proves the ledger, and holds the errors against the thresholds."""
    prefix, limits, source = run["prefix"], run["thresholds"], run["inputs"][0]
    total = lambda terms: sum(counts[name] * times for name, times in terms.items())
    holes.update({**counts, **{name: total(terms) for name, terms in run["sums"].items()}})
    broken = [check for check in run["checks"] if total(check["sum"]) != 0]
    for name in re.findall(prefix + r"balanced_\d+", json.dumps(run["passed"])):
        holes[name] = all(check.get("clears") != name for check in broken)
    balanced = not broken and not any(holes[prefix + kind] for kind in ("missing", "extra", "doubled"))

    failed, records = fill(run["records_with_errors"]), fill(run["records"])
    rate = failed / records if records else 0
    over = "error_threshold" if rate > limits["error_threshold"] else "error_limit" if failed > limits.get("error_limit", failed) else None
    verdicts = [] if balanced else [("FAILED", "The ledger does not balance.")]
    if over:
        reason = f"{failed} of {records} records have errors, which is over the {over} of {limits[over]}."
        verdicts.append(("PARTIAL" if limits["commit_partial"] else "FAILED", reason))
    for fed in (job["runs"][index] for each in run["inputs"] for index in each["upstream"]):
        status, reason = holes[fed["prefix"] + "status"], holes[fed["prefix"] + "reason"]
        if reason:
            verdicts.append((status, f"The mapping {fed['mapping']}, which feeds this one, is {status}. {reason}"))
    status, reason = min(verdicts, key=lambda verdict: verdict[0] != "FAILED", default=("SUCCESS", None))

    root = qualified(holes["root"] or "/").toString().rstrip("/") + "/"
    for file in (file for each in run["inputs"] if "loaded" in each for file in holes[each["loaded"] + "_files"]):
        file["path"] = file["path"].removeprefix(root if holes["root"] else "").removeprefix("file:")
    files = holes[source["loaded"] + "_files"] if "loaded" in source else []
    found = dict(status=status, reason=reason, error_rate=rate, balanced=balanced, hash=hash_of(source))
    found.update(problems=list(dict.fromkeys(check["problem"] for check in broken)))
    found.update(dataset=files[0]["path"] if len(files) == 1 else run["dataset"])
    holes.update({prefix + name: value for name, value in found.items()})


def qualified(location):
    path = spark._jvm.org.apache.hadoop.fs.Path(location)
    return system(path).makeQualified(path)


def system(path):
    return path.getFileSystem(spark._jsc.hadoopConfiguration())


def write_file(name, content):
    if not isinstance(content, str):
        indent = None if name.endswith((".jsonl", "plan.json")) else 2
        content = "".join(json.dumps(each, indent=indent, ensure_ascii=False) + "\n" for each in content)
    path, data = qualified(holes["folder"] + "/" + name), content.encode()
    stream = system(path).create(path)
    stream.write(bytearray(data))
    stream.close()
    if name.endswith("ledger.json"):
        holes["ledger_sha256"] = sha256(data)
    return {"path": name, "bytes": len(data), "sha256": sha256(data)}


def write_folder():
    files, entries = [], []
    for run in job["runs"]:
        ending = run["failed" if holes[run["prefix"] + "status"] == "FAILED" else "passed"]
        for table in ending["tables"]:
            take([{"say": "Writing " + table["path"]}, {"run": table["sql"]}])
            parts = spark.read.format("binaryFile").load(holes["folder"] + "/" + table["path"])
            rows = sorted(parts.selectExpr("path", "length", "sha2(content, 256)").collect())
            holes[table["paths"]] = [table["path"] + "/" + row[0].rsplit("/", 1)[1] for row in rows]
            files += [{"path": path, "bytes": row[1], "sha256": row[2]} for path, row in zip(holes[table["paths"]], rows)]
        files += [write_file(name, each if isinstance(each, str) else fill(each)) for name, each in ending["files"].items()]
        if not holes[run["prefix"] + "balanced"]:
            files.append(write_file(run["folder"] + "ACCOUNTING_FAILURE.txt", fill(run["report"])))
        entries.append(fill(ending["entry"]))
    write_file("manifest.json", [{**entries[-1], "upstream": entries[:-1], "files": files}])
    return entries[-1]


def arguments():
    def plain(pattern, rule):
        def check(text):
            if not re.fullmatch(pattern, text):
                raise argparse.ArgumentTypeError(rule)
            return text.rstrip("/")
        return check

    place = plain(r"[^\x00-\x1f'\x60\\*?\[\]{}\u27e6]+", "may have no quote, backslash or wildcard")
    epoch = plain(r"\w[\w .:+-]*|-\d+", "may have only letters, digits, spaces and _ . : + -")
    parser = argparse.ArgumentParser(description=f"Runs the mapping {job['mapping']}.")
    parser.add_argument("--epoch", type=epoch, required=job["needs_epoch"], help="such as 2024-12-15")
    parser.add_argument("--out", type=place, required=True, help="a new folder for the run")
    parser.add_argument("--scratch", type=place, help="a folder to work in (default: beside --out)")
    needed = job["needs_root"] and "root" not in job
    parser.add_argument("--root", type=place, default=job.get("root"), required=needed, help="where relative locations are from")
    return parser.parse_args()


def main(given):
    out = qualified(given.out)
    if system(out).exists(out):
        raise Refusal(f"ALREADY_EXISTS: {given.out} exists already, and a run never writes over anything.")
    now, tag, beside = datetime.now(timezone.utc), secrets.token_hex(4), out.getParent().toString().rstrip("/")
    # Spark would skip a folder whose name begins with a dot.
    holes.update(folder=f"{out.toString()}.{tag}.partial", scratch=f"{qualified(given.scratch or beside).toString()}/cdme-scratch-{tag}")
    holes.update(epoch=given.epoch, root=given.root or "", started_at=now.isoformat(timespec="milliseconds")[:23] + "Z")
    try:
        take(job["steps"])
        for run in job["runs"]:
            holes[run["prefix"] + "id"] = now.strftime("%Y%m%dT%H%M%SZ-") + secrets.token_hex(4)
            holes[run["prefix"] + "uuid"] = str(uuid.uuid4())
            take(run["steps"])
            judge(run)
            holes[run["prefix"] + "duration_ms"] = round((time.time() - now.timestamp()) * 1000)
        holes["finished_at"] = datetime.now(timezone.utc).isoformat(timespec="milliseconds")[:23] + "Z"
        entry = write_folder()
        if system(out).exists(out) or not system(out).rename(qualified(holes["folder"]), out):
            raise Refusal(f"FILE_ERROR: The run could not be given the name {given.out}.")
    finally:
        for path in (qualified(holes["scratch"]), qualified(holes["folder"])):
            system(path).delete(path, True)
    print(json.dumps({name: entry[name] for name in ("status", "reason", "run_id", "output_rows")}))
    return int(entry["status"] == "FAILED")


if __name__ == "__main__":
    # In cluster mode, --files puts job.json in the working folder.
    beside = os.path.join(os.path.dirname(os.path.abspath(__file__)), "job.json")
    with open(beside if os.path.exists(beside) else "job.json", encoding="utf-8") as file:
        job = json.load(file)
    if job["job_format"] != 1:
        sys.exit("NEWER_FORMAT: job.json is not of the export that this job.py came from.")
    given = arguments()
    spark = SparkSession.builder.appName("CDME " + job["mapping"]).getOrCreate()
    for key, value in job["settings"].items():
        spark.conf.set(key, value)
    try:
        sys.exit(main(given))
    except Refusal as refusal:
        sys.exit(str(refusal))
    except PySparkException as error:
        # Only the first line, because the SQL that follows it can hold a password.
        sys.exit("SPARK_FAILED: " + str(error).strip().split("\n")[0])
`;

export const readme = (mapping: string, epoch: boolean, root: boolean): string => `# ${mapping}, as a Spark job

    spark-submit --files job.json job.py ${epoch ? '--epoch 2024-12-15 ' : ''}${root ? '--root s3a://bucket/project ' : ''}--out s3a://bucket/runs/first

It needs Spark 4 and nothing else, but for Delta's or a database's jars if a binding names one.

| argument | meaning |
| --- | --- |
${epoch ? '| `--epoch` | The epoch to run. |\n' : ''}| \`--out\` | A new folder for the run. It gets this name only when it is whole. |
| \`--root\` | Where the bindings' relative locations are from. |
| \`--scratch\` | A folder to work in. The default is beside \`--out\`. |

The job proves the ledger and applies the mapping's thresholds. It exits with 1 if the run is FAILED or was refused.
\`cdme verify\`, \`show\`, \`trace\`, \`fate\` and \`diff\` read its run.

\`job.json\` holds the SQL. Do not edit it: change the project, and export again.
`;
