"""Starting a run, on the configured Prefect server if there is one."""

from flows.engine import configured_server
from flows.job import Job, RunReport
from flows.pipeline import StageName, run_stages
from flows.summary import summary_markdown


def launch(job: Job) -> RunReport:
    if server := configured_server():
        from flows.prefect_engine import PrefectEngine, server_fault

        if fault := server_fault():
            job.report.warnings.append(
                f"the Prefect server at {server} does not answer ({fault}); ran without it"
            )
        else:
            job.engine = PrefectEngine(job.settings.serve)
            return job.engine.flow("pensionpanel-run", lambda: run_and_publish(job, "extract"))
    return run_stages(job)


def run_and_publish(job: Job, first: StageName) -> RunReport:
    report = run_stages(job, first)
    with job.workspace.database.read() as session:
        job.engine.publish("pensionpanel-run", summary_markdown(session, report, job.settings.method))
    return report
