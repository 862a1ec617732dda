"""Starting a run, on the configured Prefect server if there is one."""

from flows.engine import configured_server
from flows.job import Job, RunReport
from flows.pipeline import run_stages


def launch(job: Job) -> RunReport:
    if server := configured_server():
        from flows.artifact import run_and_publish
        from flows.prefect_engine import PrefectEngine, server_fault

        if fault := server_fault():
            job.report.warnings.append(
                f"the Prefect server at {server} does not answer ({fault}); ran without it"
            )
        else:
            job.engine = PrefectEngine(job.settings.serve)
            return job.engine.flow("pensionpanel-run", lambda: run_and_publish(job, "extract"))
    return run_stages(job)
