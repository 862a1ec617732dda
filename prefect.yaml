# For teams with a Prefect work pool: `prefect deploy --all`. See docs/deployment.md.
# Workers need pensionpanel installed, and PENSIONPANEL_HOME set to an absolute path.
name: pensionpanel

# The flows come from the installed package, so there is no code to fetch.
pull:
  - prefect.deployments.steps.set_working_directory:
      directory: .

definitions:
  pool: &pool
    name: pensionpanel
    job_variables:
      env:
        DO_NOT_TRACK: "1"

deployments:
  - name: pool
    entrypoint: flows.deployments.refresh
    work_pool: *pool
    schedules:
      - cron: "0 3 * * 1"
        timezone: UTC

  - name: pool
    entrypoint: flows.deployments.rebuild
    work_pool: *pool
    schedules:
      - cron: "0 * * * *"
        timezone: UTC
