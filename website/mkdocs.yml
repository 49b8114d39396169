# The manual, the notebooks and the API reference as a site: `make docs` builds it in build/site.
# Pages are named by their paths in the checkout; pages.py gathers them.
site_name: lagraphpy
docs_dir: ../docs
site_dir: ../build/site
use_directory_urls: false
hooks: [pages.py]
extra_css: [tables.css]

strict: true
validation:
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: README.md
  - Manual:
      - docs/installing.md
      - docs/graphs.md
      - docs/formats.md
      - docs/filters.md
      - docs/algorithms.md
      - docs/analytics.md
      - docs/results.md
      - docs/plots.md
      - docs/composing.md
      - docs/primitives.md
      - docs/more-primitives.md
      - docs/distributed.md
      - docs/migrating.md
  - Speed and design:
      - docs/performance.md
      - docs/experiments.md
      - docs/benchmarks.md
      - docs/architecture.md

theme:
  name: material
  font: false
  features: [navigation.tabs, navigation.footer, content.code.copy]
  palette:
    - {media: "(prefers-color-scheme: light)", scheme: default}
    - {media: "(prefers-color-scheme: dark)", scheme: slate}

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # The same anchors as a Git host gives the headings.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [..]
          options:
            extensions: [examples.py]
            docstring_style: numpy
            docstring_section_style: list
            # Types are in the signatures, and a docstring describes only the parameters that need it.
            docstring_options: {warn_missing_types: false}
            filters: ["!^_"]
            inherited_members: true
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_signature_annotations: true
            show_source: false
            line_length: 100
