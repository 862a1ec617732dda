# For teams with a Prefect work pool: `prefect deploy --all`. See docs/deployment.md.
# Workers need pensionpanel installed, and PENSIONPANEL_HOME and any other settings in their environment.
name: pensionpanel
pull: []

definitions:
  pool: &pool
    name: pensionpanel
    job_variables:
      env:
        DO_NOT_TRACK: "1"

deployments:
  - name: pool
    description: Crawl, extract, adjust, standardize and export.
    entrypoint: flows.deployments.refresh
    work_pool: *pool
    schedules:
      - cron: "0 3 * * 1"
        timezone: UTC

  - name: pool
    description: Adjust, standardize and export, with the latest decisions and imports.
    entrypoint: flows.deployments.rebuild
    work_pool: *pool
    schedules:
      - cron: "0 * * * *"
        timezone: UTC
