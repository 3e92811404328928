"""Builds and runs the JMH benchmarks."""
import json
import os
import pathlib

from . import command
from .command import ROOT, Row


def measure(work: pathlib.Path) -> list[Row]:
    home = os.environ.get("JAVA_HOME")
    tools = f"{home}/bin/" if home else ""
    command.call("mvn", "-B", "-f", ROOT, "dependency:build-classpath",
                 f"-Dmdep.outputFile={work / 'classpath'}")
    libraries = os.pathsep.join([str(ROOT / "target/orl.jar"), (work / "classpath").read_text()])
    command.call(f"{tools}javac", "-cp", libraries, "-d", work / "jmh", "-processor",
                 "org.openjdk.jmh.generators.BenchmarkProcessor",
                 *(ROOT / "benchmarks/orl/benchmarks").glob("*Benchmark.java"))
    command.call(f"{tools}java", "-cp", os.pathsep.join([str(work / "jmh"), libraries]),
                 "org.openjdk.jmh.Main", "-foe", "true", "-prof", "gc", "-rf", "json",
                 "-rff", work / "jmh.json", "-jvmArgs",
                 f'"@{ROOT / "src/dist/jvm.options"}" -XX:+UseParallelGC '
                 "--add-modules=jdk.incubator.vector -Xms512m -Xmx512m -XX:+AlwaysPreTouch")
    rows = []
    for result in json.loads((work / "jmh.json").read_text()):
        rows.append({
            "benchmark": ".".join(result["benchmark"].split(".")[-2:]),
            **result.get("params", {}),
            "per_second": result["primaryMetric"]["score"],
            "error": result["primaryMetric"]["scoreError"],
            "bytes_allocated_each": result["secondaryMetrics"]["gc.alloc.rate.norm"]["score"],
        })
        command.say(json.dumps(rows[-1]))
    return rows
